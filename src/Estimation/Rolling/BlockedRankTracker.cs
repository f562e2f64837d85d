namespace DependenceMonitor.Estimation;

/// <summary>
/// Updates the rank statistics in O(√n), amortised. Each axis is cut into about √n blocks of values. Only the block
/// that holds the changing point is scanned, and the others contribute through their sums.
/// </summary>
internal sealed class BlockedRankTracker : RankTracker
{
    private readonly BlockedAxis _x;
    private readonly BlockedAxis _y;

    public BlockedRankTracker(int capacity)
        : base(capacity) => (_x, _y) = BlockedAxis.Pair(X, Y);

    public override (int X, int Y) Scores(int slot) => (_x.Score(slot), _y.Score(slot));

    public override void Put(int slot, double x, double y)
    {
        if (slot < Count)
        {
            ScoreProducts -= (long)_x.Score(slot) * _y.Score(slot);
            _x.Enrol(slot, -1);
            _y.Enrol(slot, -1);
            Shift(slot, -1);
        }
        else
        {
            Count++;
        }

        _x.Place(slot, x);
        _y.Place(slot, y);
        Shift(slot, +1);
        _x.Enrol(slot, +1);
        _y.Enrol(slot, +1);
        ScoreProducts += (long)_x.Score(slot) * _y.Score(slot);
        if (_x.IsFullAt(slot) || _y.IsFullAt(slot))
        {
            _x.Repartition(Count);
            _y.Repartition(Count);
            _x.Summarise(Count);
            _y.Summarise(Count);
        }
    }

    /// <summary>Moves all other points' scores, one axis after the other, as a point comes (+1) or goes (−1).</summary>
    private void Shift(int slot, int change)
    {
        var (x, y) = (_x.Shift(slot, change), _y.Shift(slot, change));
        ScoreProducts += change * (x.SignedScores + y.SignedScores);
        Concordance += change * (x.Concordance + y.Concordance) / 2;
        (TiesX, TiesY) = (TiesX.After(change, x.Equal), TiesY.After(change, y.Equal));
    }
}
