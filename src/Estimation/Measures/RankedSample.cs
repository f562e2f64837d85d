namespace DependenceMonitor.Estimation;

/// <summary>
/// Paired observations with their ranks. Immutable and safe for use from several threads. A measure is null where it
/// is undefined, as it is for a constant column.
/// </summary>
public sealed partial class RankedSample
{
    private double[]? _u, _v;
    private Tuple<double?>? _kendall;
    private CensoredRanks? _censored;
    private RankedSample?[]? _reflections;

    /// <summary>Takes over the arrays, without copying or sorting.</summary>
    /// <param name="doubledRanksX">Twice the average rank of each x, from 2 to 2n.</param>
    /// <param name="doubledRanksY">The same for y.</param>
    /// <param name="x">The raw values, which only Pearson's correlation and fitted margins need.</param>
    /// <param name="y">The same for y.</param>
    /// <param name="kendall">Kendall's τ-b, if it is known already.</param>
    internal RankedSample(
        int[] doubledRanksX, int[] doubledRanksY, double[]? x = null, double[]? y = null, double? kendall = null)
        : this(new(doubledRanksX, x is null ? null : new(x)), new(doubledRanksY, y is null ? null : new(y)), kendall)
    {
    }

    internal RankedSample(RankedColumn x, RankedColumn y, double? kendall = null)
    {
        (ColumnX, ColumnY) = (x, y);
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
    public double? Kendall => (_kendall ??= new(Concordance.Kendall(this))).Item1;

    /// <summary>Spearman's ρ, the correlation of the ranks.</summary>
    public double? Spearman => Concordance.Spearman(DoubledRanksX, DoubledRanksY);

    /// <summary>Blomqvist's β, the medial correlation.</summary>
    public double? Blomqvist => HasConstantColumn ? null : Concordance.Blomqvist(DoubledRanksX, DoubledRanksY);

    /// <summary>Gini's γ.</summary>
    public double? Gini => HasConstantColumn ? null : Concordance.Gini(DoubledRanksX, DoubledRanksY);

    internal RankedColumn ColumnX { get; }

    internal RankedColumn ColumnY { get; }

    internal int[] DoubledRanksX => ColumnX.DoubledRanks;

    internal int[] DoubledRanksY => ColumnY.DoubledRanks;

    internal double[]? X => ColumnX.Observed?.Values;

    internal double[]? Y => ColumnY.Observed?.Values;

    /// <summary>True if x or y never varies, so that the sample says nothing about dependence.</summary>
    internal bool HasConstantColumn => ColumnX.IsConstant || ColumnY.IsConstant;

    /// <inheritdoc cref="RankInfluence.ConcordanceSurplus"/>
    internal int[] ConcordanceSurplus => field ??= RankInfluence.ConcordanceSurplus(ColumnX, ColumnY);

    /// <inheritdoc cref="Ranks.Dominated"/>
    internal int[] Dominated => field ??= Ranks.Dominated(this);

    internal bool HasTies => ColumnX.Ties.Groups.Length + ColumnY.Ties.Groups.Length > 0;

    /// <summary>How many observations lie outside the largest group of ties of either column.</summary>
    internal int OutsideLargestGroup => Count - Math.Max(ColumnX.Ties.Largest, ColumnY.Ties.Largest);

    internal bool HasCaps => (ColumnX.Observed?.Capped ?? ColumnY.Observed?.Capped) is not null;

    /// <summary>The observations as a likelihood sees them: heavy ties and capped values are intervals.</summary>
    internal CensoredRanks Censored => _censored ??=
        (ColumnX.Ties.Ranges(Kendall ?? 0), ColumnY.Ties.Ranges(Kendall ?? 0)) is var (x, y) && (x ?? y) is not null
            ? new CensoredRanks(ColumnX.Ranges(x), ColumnY.Ranges(y), Kendall ?? 0)
            : new CensoredRanks(DoubledRanksX, DoubledRanksY);

    /// <summary>Copies and ranks the observations (x[i], y[i]).</summary>
    /// <exception cref="ArgumentException">The lengths differ or are zero, or a value is not finite.</exception>
    public static RankedSample From(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => From(x, y, [], []);

    /// <summary>
    /// The same for claims that are capped at a limit: where a value is censored, the true one is at least as large.
    /// Fits and tests allow for that, and the measures take the values as given. An empty span censors nothing.
    /// </summary>
    /// <exception cref="ArgumentException">The lengths differ or are zero, or a value is not finite.</exception>
    public static RankedSample From(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<bool> censoredX, ReadOnlySpan<bool> censoredY) =>
        x.Length == y.Length && !x.IsEmpty
            ? new(new RankedColumn(Variable.From(x, censoredX, nameof(x))), new(Variable.From(y, censoredY, nameof(y))))
            : throw new ArgumentException(
                $"x has {x.Length} values and y has {y.Length}; they need the same number, and at least one.");

    /// <summary>The ranks as the unrotated family sees them, without caps. Reflecting twice gives them back.</summary>
    internal RankedSample Reflect(Rotation rotation) => rotation == Rotation.None ? this
        : (_reflections ??= new RankedSample?[4])[(int)rotation / 90] ??= new RankedSample(
            ColumnX.Flipped(rotation.FlipsU()), ColumnY.Flipped(rotation.FlipsV()), rotation.Sign() * _kendall?.Item1);

    /// <summary>Some of the observations, ranked anew.</summary>
    internal RankedSample Rows(int[] rows) => new(ColumnX.Rows(rows), ColumnY.Rows(rows));

    private double[] PseudoObservations(int[] ranks) => Array.ConvertAll(ranks, rank => rank / (2.0 * (Count + 1)));
}
