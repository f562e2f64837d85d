namespace DependenceMonitor.Estimation;

/// <summary>
/// The points of a window by slot, and the whole numbers behind their rank statistics. A point's <em>score</em> on an
/// axis is the count of smaller values less the count of larger ones, which is 2·(average rank) − (n + 1).
/// </summary>
internal abstract class RankTracker(int capacity)
{
    public double[] X { get; } = new double[capacity];

    public double[] Y { get; } = new double[capacity];

    public int Count { get; protected set; }

    public bool BothVary => TiesX.Pairs < Pairs && TiesY.Pairs < Pairs;

    public bool HasTies => TiesX.Pairs + TiesY.Pairs > 0;

    public double? Kendall => BothVary ? Ratio(Concordance, Pairs - TiesX.Pairs, Pairs - TiesY.Pairs) : null;

    public double? Spearman =>
        BothVary ? Ratio(ScoreProducts, SquaredScores(TiesX), SquaredScores(TiesY)) : null;

    /// <summary>Concordant pairs less discordant pairs.</summary>
    protected long Concordance { get; set; }

    /// <summary>The sum over points of the product of their two scores.</summary>
    protected long ScoreProducts { get; set; }

    protected TieCounts TiesX { get; set; }

    protected TieCounts TiesY { get; set; }

    private long Pairs => (long)Count * (Count - 1) / 2;

    /// <summary>Stores a point in the first free slot, or in place of the point in a used one.</summary>
    public abstract void Put(int slot, double x, double y);

    public abstract (int X, int Y) Scores(int slot);

    /// <summary>The sign of a number, without the branches that random data would mispredict.</summary>
    public static int Sign(int value) => (value >> 31) | (-value >>> 31);

    private static double Ratio(long cross, long squaresX, long squaresY) =>
        Math.Clamp(cross / Math.Sqrt((double)squaresX * squaresY), -1, 1);

    private long SquaredScores(TieCounts ties) => (((long)Count * Count * Count) - Count - ties.Cubes) / 3;

    /// <summary>Sums over the groups of equal values, where t is a group's size.</summary>
    /// <param name="Pairs">Σ t(t − 1)/2.</param>
    /// <param name="Cubes">Σ t³ − t.</param>
    protected readonly record struct TieCounts(long Pairs, long Cubes)
    {
        /// <summary>The sums after a value joins (+1) or leaves (−1) a number of others that equal it.</summary>
        public TieCounts After(int change, long others) =>
            new(Pairs + (change * others), Cubes + (change * 3 * others * (others + 1)));
    }
}
