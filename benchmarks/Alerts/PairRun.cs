using DependenceMonitor.Streaming;

namespace DependenceMonitor.Benchmarks;

internal static class PairRun
{
    /// <summary>The alerts of one pair's state machine, as the values are read.</summary>
    public static IEnumerable<Alert> Alerts(PairSettings settings, IEnumerable<(double X, double Y)> values)
    {
        var monitor = new PairMonitor("x/y", settings);
        List<PairEvent> events = [];
        foreach (var (x, y) in values)
        {
            events.Clear();
            monitor.Observe(new Observation(null, x, y), events);
            foreach (var alert in events.OfType<Alert>())
            {
                yield return alert;
            }
        }
    }
}
