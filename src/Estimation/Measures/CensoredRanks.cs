namespace DependenceMonitor.Estimation;

/// <summary>A pair's observations as a likelihood sees them: the ranks of those that are exact, and cells.</summary>
internal sealed class CensoredRanks
{
    // Up to this τ, condensing the cells of 500 observations moves their log-likelihood by about 1e-5.
    private const double Strongest = 0.8;

    private readonly Cell[] _censored = [];
    private readonly Cells?[] _condensed = new Cells?[4];
    private readonly int[]? _rows;
    private readonly double _tau;

    /// <summary>Every observation is exact.</summary>
    public CensoredRanks(int[] doubledRanksX, int[] doubledRanksY) =>
        (Count, ExactX, ExactY) = (doubledRanksX.Length, doubledRanksX, doubledRanksY);

    /// <param name="x">Where each x lies.</param>
    /// <param name="y">The same for y.</param>
    /// <param name="tau">Roughly Kendall's τ. The stronger the dependence, the finer the detail that counts.</param>
    public CensoredRanks(ReadOnlySpan<RankRange> x, ReadOnlySpan<RankRange> y, double tau)
    {
        var (exact, censored) = (0, x.Length);
        (Count, _rows, _tau) = (x.Length, new int[x.Length], tau);
        for (var i = 0; i < x.Length; i++)
        {
            censored -= x[i].IsPoint & y[i].IsPoint ? 1 : 0;
        }

        var (points, next) = (Count - censored, Count - censored);
        for (var i = 0; i < x.Length; i++)
        {
            // No branch, since nothing foretells which kind comes next.
            var isExact = x[i].IsPoint & y[i].IsPoint ? 1 : 0;
            _rows[next + isExact * (exact - next)] = i;
            (exact, next) = (exact + isExact, next + 1 - isExact);
        }

        (ExactX, ExactY, _censored) = (new int[points], new int[points], new Cell[censored]);
        for (var i = 0; i < points; i++)
        {
            (ExactX[i], ExactY[i]) = (x[_rows[i]].Low, y[_rows[i]].Low);
        }

        for (var i = 0; i < censored; i++)
        {
            _censored[i] = new(x[_rows[points + i]].InSampleOf(Count), y[_rows[points + i]].InSampleOf(Count));
        }

        Cells = censored > 0 ? new Cells(_censored) : null;
    }

    public int Count { get; }

    public int[] ExactX { get; }

    public int[] ExactY { get; }

    public Cells? Cells { get; }

    public bool HasCells => Cells is not null;

    /// <summary>The observation at a place of the likelihood's order, which has the exact ones first.</summary>
    public int RowAt(int place) => _rows?[place] ?? place;

    /// <summary>The cells as a search at this rotation sees them, if there are any.</summary>
    public Cells? CondensedAt(Rotation rotation) => Cells is null ? null : _condensed[(int)rotation / 90] ??=
        rotation != Rotation.None ? CondensedAt(Rotation.None)!.Rotated(rotation)
        : Math.Abs(_tau) < Strongest ? Cells.Condensed()
        : Cells;

    /// <summary>Every observation on the uniform scale, in that order.</summary>
    public Cell[] Ranges() => [.. ExactX.Zip(ExactY, (x, y) => new Cell(Point(x), Point(y))), .. _censored];

    private UnitRange Point(int rank) => new RankRange(rank, rank).InSampleOf(Count);
}
