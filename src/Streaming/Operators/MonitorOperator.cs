using System.Reactive.Linq;

namespace DependenceMonitor.Streaming;

/// <summary>Puts the worker's per-pair state machine on any stream of observations.</summary>
public static class MonitorOperator
{
    /// <summary>
    /// Watches one pair. Gives a <see cref="Snapshot"/> each hop, an <see cref="Alert"/> when something changes, and a
    /// <see cref="Rejection"/> for an observation that cannot be used. Each subscription starts with an empty window,
    /// and its events depend only on the settings and the order of the observations.
    /// </summary>
    /// <param name="observations">The pair's observations, in time order.</param>
    /// <param name="settings">How to watch it.</param>
    /// <param name="pair">The pair's id. One of the form <c>DAX/CAC</c> also names the series in alerts.</param>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public static IObservable<PairEvent> MonitorDependence(
        this IObservable<Observation> observations, PairSettings settings, string pair = "x/y")
    {
        ArgumentNullException.ThrowIfNull(observations);
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentException.ThrowIfNullOrEmpty(pair);
        settings.ThrowIfInvalid();
        return Observable.Defer(() =>
        {
            var monitor = new PairMonitor(pair, settings);
            List<PairEvent> events = [];
            return observations.SelectMany(observation =>
            {
                events.Clear();
                monitor.Observe(observation, events);
                return events.ToArray();
            });
        });
    }
}
