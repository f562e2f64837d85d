using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>The alerts of one pair that still matter: a condition until it clears, a change for one window.</summary>
internal sealed class Concerns
{
    private readonly List<Alert> _standing = [];

    public void Add(Alert alert)
    {
        var subject = alert.Kind switch
        {
            AlertKind.FitRestored => AlertKind.FitRejected,
            AlertKind.LimitCleared => AlertKind.LimitBreached,
            AlertKind.FeedResumed => AlertKind.FeedStalled,
            var kind => kind,
        };
        _standing.RemoveAll(earlier => earlier.Kind == subject && earlier.Rule == alert.Rule);
        if (subject == alert.Kind)
        {
            _standing.Add(alert);
        }
    }

    /// <summary>The most severe alert that still stands, and of those the latest.</summary>
    public Alert? Gravest(PairStatus pair) => _standing.Count == 0 ? null : _standing
        .Where(alert => alert.Kind switch
        {
            AlertKind.FitRejected or AlertKind.LimitBreached => true,
            AlertKind.FeedStalled => pair.Stalled,
            _ => pair.Index - alert.Index < pair.Settings.Window,
        })
        .MaxBy(alert => (alert.Severity, alert.Index));
}
