namespace DependenceMonitor.Estimation;

/// <summary>A reading of a pair's change, with the figures that go with it.</summary>
/// <param name="Reading">What is said to have changed.</param>
/// <param name="Level">For a corner, the share of each series that counts as its tail.</param>
/// <param name="Before">τ or the tail concentration in the old regime; null where it is undefined.</param>
/// <param name="After">The same since.</param>
internal readonly record struct PairMove(
    Reading Reading, double? Level, IntervalEstimate? Before, IntervalEstimate? After)
{
    /// <summary>The least move that shows in a sentence's whole percentages.</summary>
    public const double Visible = 0.021;

    private const double NarrowLevel = 0.1;
    private const double WideLevel = 0.25;
    private const double DeepLevel = 0.05;

    // A smaller move would only make an alert look mistaken.
    private const double VisibleInTail = 0.05;

    /// <summary>How far the figure went in the reading's direction.</summary>
    public double? Size => (After?.Value - Before?.Value) * (Reading.Increased ? 1 : -1);

    /// <summary>Whether the figures bear the reading out.</summary>
    public bool Shows => Size >= (Level is null ? Visible : VisibleInTail);

    /// <summary>The share of <see cref="Size"/> that is left between the two intervals.</summary>
    public double SureShare => (Reading.Increased ? After?.Low - Before?.High : Before?.Low - After?.High) / Size
        is > 0 and var share && Shows ? share : 0;

    // A tail of fewer observations than these give is too coarse to quote.
    private int Fewest => Level switch { NarrowLevel => 50, DeepLevel => 160, _ => 0 };

    /// <summary>
    /// The likeliest reading that the samples show. The detector reads more than these figures do, so it can be sure of
    /// a change that none of them shows yet; then there is no <see cref="After"/>.
    /// </summary>
    public static PairMove Best(IEnumerable<Reading> readings, RankedSample before, RankedSample since)
    {
        var moves = readings.SelectMany(reading => Baselines(reading, before), (_, move) => move.To(since)).ToList();
        var best = moves.MaxBy(move => (IsTelling(move), move.Before is not null));
        return IsTelling(best) ? best : best with { After = null };

        // τ nearly always moves a little one way or the other, so it stands in for a tail only with a plain move.
        bool IsTelling(PairMove move) => move.Shows
            && (move.Level is not null || move.Reading == moves[0].Reading || move.SureShare > 0);
    }

    /// <summary>The old regime's figure for a reading, at each level at which it could be told.</summary>
    public static PairMove[] Baselines(Reading reading, RankedSample before) => Array.ConvertAll<double?, PairMove>(
        reading.Corner is null ? [null] : [NarrowLevel, WideLevel, DeepLevel],
        level => new(reading, level, Measure(before, reading.Corner, level), null));

    /// <summary>This move, ending at a sample.</summary>
    public PairMove To(RankedSample sample) => this with
    {
        After = sample.Count < Fewest ? null : Measure(sample, Reading.Corner, Level),
    };

    private static IntervalEstimate? Measure(RankedSample sample, Corner? corner, double? level) =>
        (corner, level) is not ({ } at, { } share) ? sample.KendallInterval
        : HasTail(sample.ColumnX, at is Corner.HighHigh or Corner.HighLow, share)
            && HasTail(sample.ColumnY, at is Corner.HighHigh or Corner.LowHigh, share)
            ? sample.TailConcentration(at, share)
            : null;

    // A series has no outer 10% if that is all one value, as the zeros of claims are, or ends deep inside such a block.
    private static bool HasTail(RankedColumn column, bool isHigh, double share)
    {
        var (count, size) = (column.Ties.Count, (int)Math.Ceiling(share * column.Ties.Count));
        var position = isHigh ? count - size : size - 1;
        var group = Array.Find(column.Ties.Groups, group => position >= group.Start && position < group.End);
        var beyond = isHigh ? count - group.End : group.Start;
        return group.Size == 0 || (beyond > 0 && beyond + group.Size <= 2 * size);
    }
}
