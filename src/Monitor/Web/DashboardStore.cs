using System.Text.Json;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>
/// What the dashboard remembers of the worker's events. It is bounded, and starts empty with the process.
/// </summary>
internal sealed class DashboardStore : IDisposable
{
    public const int MostAlerts = 10_000;
    public const int MostSnapshotsPerPair = 256;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Memory> _pairs = [];
    private readonly Queue<Alert> _alerts = [];
    private readonly Dictionary<string, Alert> _alertsById = [];
    private readonly IDisposable _events;
    private readonly IDisposable _releases;

    public DashboardStore(IWorkerView worker)
    {
        _events = worker.Events.Subscribe(Add);
        _releases = worker.ReleasedPairs.Subscribe(Forget);
    }

    /// <summary>The alerts of one pair or of all, newest first.</summary>
    public IEnumerable<Alert> Alerts(string? pair = null)
    {
        lock (_gate)
        {
            return _alerts.Where(alert => pair is null || alert.Pair == pair).Reverse().ToList();
        }
    }

    public Alert? FindAlert(string id)
    {
        lock (_gate)
        {
            return _alertsById.GetValueOrDefault(id);
        }
    }

    public Alert? ConcernOf(PairStatus pair)
    {
        lock (_gate)
        {
            return _pairs.GetValueOrDefault(pair.Pair)?.Concerns.Gravest(pair);
        }
    }

    public double[] RecentKendall(string pair, int count)
    {
        lock (_gate)
        {
            return _pairs.GetValueOrDefault(pair)?.Trend.RecentKendall(count) ?? [];
        }
    }

    public void WriteTrend(Utf8JsonWriter json, PairStatus pair)
    {
        lock (_gate)
        {
            var trend = _pairs.GetValueOrDefault(pair.Pair)?.Trend ?? new Trend();
            if (trend.Count == 0 && pair.Latest is { } restored)
            {
                trend.Add(restored);
            }

            trend.Write(json);
        }
    }

    public void Dispose()
    {
        _events.Dispose();
        _releases.Dispose();
    }

    private void Add(PairEvent item)
    {
        lock (_gate)
        {
            if (!_pairs.TryGetValue(item.Pair, out var memory))
            {
                _pairs[item.Pair] = memory = new Memory(new Trend(), new Concerns());
            }

            if (item is Snapshot snapshot)
            {
                if (memory.Trend.Count == MostSnapshotsPerPair)
                {
                    memory.Trend.RemoveOldest();
                }

                memory.Trend.Add(snapshot);
            }
            else if (item is Alert alert)
            {
                memory.Concerns.Add(alert);
                Log(alert);
            }
        }
    }

    private void Log(Alert alert)
    {
        // A worker that recovers from a checkpoint repeats alerts under the same id.
        if (_alertsById.TryAdd(alert.Id, alert))
        {
            _alerts.Enqueue(alert);
        }

        if (_alerts.Count > MostAlerts)
        {
            _alertsById.Remove(_alerts.Dequeue().Id);
        }
    }

    private void Forget(string pair)
    {
        lock (_gate)
        {
            _pairs.Remove(pair);
        }
    }

    private sealed record Memory(Trend Trend, Concerns Concerns);
}
