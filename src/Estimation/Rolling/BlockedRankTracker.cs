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
        : base(capacity)
    {
        _x = new BlockedAxis(X);
        _y = new BlockedAxis(Y);
    }

    public override (int X, int Y) Scores(int slot) => (_x.Score(slot), _y.Score(slot));

    public override void Put(int slot, double x, double y)
    {
        if (slot < Count)
        {
            Apply(slot, -1);
        }
        else
        {
            Count++;
        }

        _x.Place(slot, x);
        _y.Place(slot, y);
        Apply(slot, +1);
        if (_x.IsFullAt(slot) || _y.IsFullAt(slot))
        {
            _x.Repartition(Count);
            _y.Repartition(Count);
            _x.Summarise(_y, Count);
            _y.Summarise(_x, Count);
        }
    }

    /// <summary>Counts the point in a slot in (+1) or out (−1).</summary>
    private void Apply(int slot, int change)
    {
        _x.Compare(slot, _y);
        _y.Compare(slot, _x);
        var (seenX, seenY) = (_x.Gather(slot, _y), _y.Gather(slot, _x));

        // Every other point's scores (a, b) move by change·(s, t), its signs against this point, so that its product
        // moves by change·(sb + ta) + st. This point's own product comes or goes as a whole.
        ScoreProducts += (change * (seenX.SignedScores + seenY.SignedScores + ((long)seenX.Score * seenY.Score)))
            + seenX.Concordance;
        Concordance += change * seenX.Concordance;
        var itself = change < 0 ? 1 : 0;
        (TiesX, TiesY) = (TiesX.After(change, seenX.Equal - itself), TiesY.After(change, seenY.Equal - itself));

        _x.Commit(slot, change, _y, seenY.Score);
        _y.Commit(slot, change, _x, seenX.Score);
    }
}
