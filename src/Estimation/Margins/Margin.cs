namespace DependenceMonitor.Estimation;

/// <summary>
/// The distribution of one variable. Immutable and safe for use from several threads. Get one from
/// <see cref="MarginFamily"/> or <see cref="Empirical"/>.
/// </summary>
public abstract class Margin
{
    private protected Margin(MarginFamily? family, params double[] parameters) =>
        (Family, Parameters) = (family, [.. parameters]);

    /// <summary>The family, or null for an empirical margin.</summary>
    public MarginFamily? Family { get; }

    /// <summary>The parameters, in the family's order.</summary>
    public IReadOnlyList<double> Parameters { get; }

    /// <summary>The distribution that gives each of the values the same probability.</summary>
    /// <exception cref="ArgumentException">There are no values, or one is not finite.</exception>
    public static Margin Empirical(ReadOnlySpan<double> values) => new EmpiricalMargin(Sorted(values));

    /// <summary>P(X ≤ x).</summary>
    public abstract double Cdf(double x);

    /// <summary>The logarithm of the density.</summary>
    /// <exception cref="NotSupportedException">The margin is empirical.</exception>
    public abstract double LogDensity(double x);

    /// <summary>The smallest x at which <see cref="Cdf"/> reaches p; for 0 and 1, its value just inside.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="p"/> is outside [0, 1].</exception>
    public double Quantile(double p) => QuantileCore(Elementary.Interior(Copula.Probability(p)));

    /// <summary>The family and its parameters, such as <c>gamma(2, 0.5)</c>.</summary>
    public override string ToString() =>
        Family is null ? "empirical" : $"{Family.Name}({string.Join(", ", Parameters.Select(CopulaParameter.Format))})";

    internal static double[] Sorted(ReadOnlySpan<double> values)
    {
        RankedSample.RequireFinite(values, nameof(values));
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return sorted.Length > 0 ? sorted : throw new ArgumentException("There are no values.", nameof(values));
    }

    /// <summary>Σ ln f over the values, or −∞ if one of them is impossible.</summary>
    internal double LogLikelihood(double[] values) =>
        values.Sum(LogDensity) is var sum && double.IsFinite(sum) ? sum : double.NegativeInfinity;

    /// <summary>The CDF at each value, kept strictly inside (0, 1) for a copula's density.</summary>
    internal double[] Uniforms(double[] values) => Array.ConvertAll(values, x => Math.Clamp(Cdf(x), 1e-15, 1 - 1e-15));

    private protected abstract double QuantileCore(double p);
}
