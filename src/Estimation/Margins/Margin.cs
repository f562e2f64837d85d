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

    /// <summary>The probability of exactly zero that a fit has added to its family, if claims have zeros.</summary>
    public virtual double ZeroShare => 0;

    /// <summary>How many numbers a fit estimates.</summary>
    internal virtual int FreeParameters => Parameters.Count;

    /// <summary>The distribution that gives each of the values the same probability.</summary>
    /// <exception cref="ArgumentException">There are no values, or one is not finite.</exception>
    public static Margin Empirical(ReadOnlySpan<double> values) =>
        new EmpiricalMargin(Variable.From(values, [], nameof(values)));

    /// <summary>The same with a Pareto distribution fitted to the worst tenth, for levels beyond the data.</summary>
    /// <exception cref="ArgumentException">There are no values, or one is not finite.</exception>
    /// <exception cref="EstimationException">There are too few to fit a tail to.</exception>
    public static Margin WithParetoTail(ReadOnlySpan<double> values, LossTail tail) =>
        new ParetoTailMargin(Variable.From(values, [], nameof(values)), tail);

    /// <summary>P(X ≤ x).</summary>
    public abstract double Cdf(double x);

    /// <summary>The logarithm of the density; at a mass at zero, that of its probability.</summary>
    /// <exception cref="NotSupportedException">The margin is empirical.</exception>
    public abstract double LogDensity(double x);

    /// <summary>The smallest x at which <see cref="Cdf"/> reaches p; for 0 and 1, its value just inside.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="p"/> is outside [0, 1].</exception>
    public double Quantile(double p) => QuantileCore(Elementary.Interior(Copula.Probability(p)));

    /// <summary>The family and its parameters, such as <c>gamma(2, 0.5)</c>.</summary>
    public override string ToString() =>
        Family is null ? "empirical" : $"{Family.Name}({string.Join(", ", Parameters.Select(CopulaParameter.Format))})";

    /// <summary>The power at which a tail falls. The mean is finite if that is above 1.</summary>
    internal virtual double TailIndex(LossTail tail) => double.PositiveInfinity;

    /// <summary>The margin at a point of a wide unit box whose centre is this one.</summary>
    internal virtual Margin Near(ReadOnlySpan<double> position) => Family!.Near(Parameters, position);

    /// <summary>Where a value lies on the uniform scale. A point is kept strictly inside (0, 1).</summary>
    internal virtual UnitRange RangeOf(double x, bool capped)
    {
        var u = Math.Clamp(Cdf(x), 1e-15, 1 - 1e-15);
        return new(u, capped ? 1 : u);
    }

    internal UnitRange[] Ranges(Variable observed) =>
        [.. observed.Values.Select((x, row) => RangeOf(x, observed.IsCapped(row)))];

    /// <summary>Each value's term of the log-likelihood.</summary>
    internal double[] LogTerms(Variable observed) => [.. observed.Values.Select((_, row) => LogTerm(observed, row))];

    /// <summary>Their sum, or −∞ if one of the values is impossible.</summary>
    internal double LogLikelihood(Variable observed)
    {
        var sum = 0.0;
        for (var row = 0; row < observed.Values.Length; row++)
        {
            sum += LogTerm(observed, row);
        }

        return double.IsFinite(sum) ? sum : double.NegativeInfinity;
    }

    private protected abstract double QuantileCore(double p);

    private double LogTerm(Variable observed, int row) =>
        observed.IsCapped(row) ? Math.Log(1 - Cdf(observed.Values[row])) : LogDensity(observed.Values[row]);
}
