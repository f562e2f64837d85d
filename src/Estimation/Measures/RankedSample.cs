namespace DependenceMonitor.Estimation;

/// <summary>
/// Paired observations with their ranks. Immutable and safe for use from several threads. A measure is null where it
/// is undefined, as it is for a constant column.
/// </summary>
public sealed partial class RankedSample
{
    private double[]? _u, _v;
    private Tuple<double?>? _kendall;

    /// <summary>Takes over the arrays, without copying or sorting.</summary>
    /// <param name="doubledRanksX">Twice the average rank of each x, from 2 to 2n.</param>
    /// <param name="doubledRanksY">The same for y.</param>
    /// <param name="x">The raw values, which only Pearson's correlation and fitted margins need.</param>
    /// <param name="y">The same for y.</param>
    /// <param name="kendall">Kendall's τ-b, if it is known already.</param>
    internal RankedSample(
        int[] doubledRanksX, int[] doubledRanksY, double[]? x = null, double[]? y = null, double? kendall = null)
    {
        (DoubledRanksX, DoubledRanksY, X, Y) = (doubledRanksX, doubledRanksY, x, y);
        _kendall = kendall is null ? null : new(kendall);
    }

    /// <summary>The number of pairs.</summary>
    public int Count => DoubledRanksX.Length;

    /// <summary>The pseudo-observations of x: average rank/(n + 1).</summary>
    public ReadOnlySpan<double> U => _u ??= PseudoObservations(DoubledRanksX);

    /// <summary>The pseudo-observations of y.</summary>
    public ReadOnlySpan<double> V => _v ??= PseudoObservations(DoubledRanksY);

    /// <summary>Pearson's correlation of the raw values.</summary>
    public double? Pearson => X is null || Y is null ? null : Concordance.Pearson(X, Y);

    /// <summary>Kendall's τ-b, which allows for ties.</summary>
    public double? Kendall => (_kendall ??= new(Concordance.Kendall(DoubledRanksX, DoubledRanksY))).Item1;

    /// <summary>Spearman's ρ, the correlation of the ranks.</summary>
    public double? Spearman => Concordance.Spearman(DoubledRanksX, DoubledRanksY);

    /// <summary>Blomqvist's β, the medial correlation.</summary>
    public double? Blomqvist => HasConstantColumn ? null : Concordance.Blomqvist(DoubledRanksX, DoubledRanksY);

    /// <summary>Gini's γ.</summary>
    public double? Gini => HasConstantColumn ? null : Concordance.Gini(DoubledRanksX, DoubledRanksY);

    internal int[] DoubledRanksX { get; }

    internal int[] DoubledRanksY { get; }

    internal double[]? X { get; }

    internal double[]? Y { get; }

    /// <summary>True if x or y never varies, so that the sample says nothing about dependence.</summary>
    internal bool HasConstantColumn =>
        !DoubledRanksX.AsSpan().ContainsAnyExcept(Count + 1) || !DoubledRanksY.AsSpan().ContainsAnyExcept(Count + 1);

    internal bool HasTies => Ranks.TiedPairs(DoubledRanksX) + Ranks.TiedPairs(DoubledRanksY) > 0;

    /// <summary>Copies and ranks the observations (x[i], y[i]).</summary>
    /// <exception cref="ArgumentException">The lengths differ or are zero, or a value is not finite.</exception>
    public static RankedSample From(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (x.Length != y.Length || x.IsEmpty)
        {
            throw new ArgumentException(
                $"x has {x.Length} values and y has {y.Length}; they need the same number, and at least one.");
        }

        RequireFinite(x, nameof(x));
        RequireFinite(y, nameof(y));
        return new RankedSample(Ranks.Doubled(x), Ranks.Doubled(y), x.ToArray(), y.ToArray());
    }

    internal static void RequireFinite(ReadOnlySpan<double> values, string name)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ArgumentException($"{name}[{i}] is {values[i]}. Leave out observations that are not finite.");
            }
        }
    }

    /// <summary>The ranks as the unrotated family sees them. Reflecting twice gives them back.</summary>
    internal RankedSample Reflect(Rotation rotation) => rotation == Rotation.None ? this : new RankedSample(
        rotation.FlipsU() ? Ranks.Reversed(DoubledRanksX) : DoubledRanksX,
        rotation.FlipsV() ? Ranks.Reversed(DoubledRanksY) : DoubledRanksY,
        kendall: rotation.Sign() * _kendall?.Item1);

    /// <summary>
    /// The quantiles of U and V under a law that is symmetric about 0, each distinct one computed once.
    /// </summary>
    internal (double[] X, double[] Y) SymmetricScores(Func<double, double> quantile)
    {
        var middle = Count + 1;
        var known = new double[middle + 1];
        return (Array.ConvertAll(DoubledRanksX, Score), Array.ConvertAll(DoubledRanksY, Score));

        double Score(int rank)
        {
            var lower = Math.Min(rank, 2 * middle - rank);
            if (known[lower] == 0 && lower != middle)
            {
                known[lower] = quantile(lower / (2.0 * middle));
            }

            return rank == lower ? known[lower] : -known[lower];
        }
    }

    private double[] PseudoObservations(int[] ranks) => Array.ConvertAll(ranks, rank => rank / (2.0 * (Count + 1)));
}
