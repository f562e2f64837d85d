namespace DependenceMonitor.Streaming;

/// <summary>The plan of a pair.</summary>
internal sealed record PairPlan(string Id, PairSettings Settings) : WatchPlan(Id)
{
    /// <summary>
    /// Whether a snapshot's tests wait until they are read. The alerts are the same, and read about half of them.
    /// </summary>
    public bool DefersTests { get; init; }

    public override Transform Transform => Settings.Transform;

    public override IMonitor Start(long index) => PairMonitor.StartAt(Id, Settings, index, DefersTests);

    public override IMonitor Restore(SavedState state, ICollection<string> resets) =>
        PairMonitor.Restore(Id, Settings, state, resets);
}
