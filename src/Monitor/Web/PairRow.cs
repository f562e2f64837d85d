using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>A pair in the overview, with its gravest standing alert.</summary>
internal sealed record PairRow(PairStatus Status, Alert? Concern)
{
    private const int Warning = 3;

    /// <summary>
    /// Read from the snapshot, because the alert may have come before a restart, or from another worker.
    /// </summary>
    public bool IsPastLimit { get; } = Status is { Latest: { } latest, Settings.Limits.Count: > 0 }
        && Status.Settings.Limits.Any(limit =>
            SnapshotStatistic.Find(Status.Settings, limit.Statistic)?.Value(latest) is { } value
            && limit.IsPast(value, limit.Level));

    public int Urgency => this switch
    {
        { Concern.Severity: Severity.Critical } => Warning + 1,
        { Concern.Severity: Severity.Warning } or { Status.Stalled: true } or { IsPastLimit: true } => Warning,
        { Concern: not null } => 2,
        { Status.Latest: not null } => 1,
        _ => 0,
    };

    public bool NeedsAttention => Urgency >= Warning;
}
