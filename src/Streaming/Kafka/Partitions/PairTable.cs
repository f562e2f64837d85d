using System.Diagnostics;

namespace DependenceMonitor.Streaming;

/// <summary>The pairs of one partition.</summary>
internal sealed class PairTable(string partition, WorkerContext context, Outbox outbox) : IDisposable
{
    private readonly Dictionary<string, HeldPair> _pairs = [];
    private readonly List<PairEvent> _events = [];
    private readonly long _heldSince = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public IReadOnlyCollection<HeldPair> All => _pairs.Values;

    /// <summary>The pairs that are no longer held and whose checkpoints are still to be deleted.</summary>
    public HashSet<string> Dropped { get; } = [];

    /// <summary>The wall clock in Unix milliseconds, as the runner last read it.</summary>
    public long Now { get; set; } = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public HeldPair? Find(string id) => _pairs.GetValueOrDefault(id);

    /// <summary>Holds a pair that is restored or declared, whatever the limit.</summary>
    public void Hold(HeldPair pair)
    {
        context.Board.TryReserve(isNew: false);
        Add(pair);
    }

    /// <summary>Starts the pair that a record names, or rejects the record and gives null.</summary>
    public HeldPair? Start(string id, Original record)
    {
        if (!context.Board.TryReserve(isNew: !outbox.IsMuted))
        {
            var limit = context.Settings.Limits.MaxPairs;
            outbox.Reject(record, RejectReasons.TooManyPairs, $"The worker holds {limit} pairs (limits.maxPairs).", id);
            return null;
        }

        return Add(new HeldPair(context.Catalog.PlanOf(id), Now));
    }

    /// <summary>Notes that a record for a pair has come.</summary>
    public void Hear(HeldPair pair, Leg leg, long offset)
    {
        pair.Reach(offset);
        if (pair.Silence.Hear(leg, Now))
        {
            outbox.Publish(FeedAlerts.Resumed(pair, leg, Now));
        }
    }

    /// <summary>Applies an observation and publishes what it causes. Gives the pair's refusal, if any.</summary>
    public Rejection? Observe(HeldPair pair, in Observation observation)
    {
        if (pair.RefitIsNext)
        {
            Refit(pair, observation);
        }
        else
        {
            pair.Observe(observation, _events);
        }

        var rejection = _events.Count > 0 ? PublishEvents() : null;
        pair.Show();
        return rejection;
    }

    /// <summary>Raises <c>feed-stalled</c> where it is due, and tells whether it was.</summary>
    public bool ReportStalls()
    {
        // Silence counts only while this worker could have heard something.
        var listening = Now - Math.Max(_heldSince, context.Cluster.ReachedSince);
        var any = false;
        foreach (var pair in _pairs.Values)
        {
            if (pair.Plan.StallAfter is not { } limit || listening <= limit.TotalMilliseconds)
            {
                continue;
            }

            for (var leg = Leg.X; leg <= (pair.Aligner is null ? Leg.X : Leg.Y); leg++)
            {
                if (pair.Silence.Stall(leg, Now - (long)limit.TotalMilliseconds))
                {
                    any = pair.IsDirty = true;
                    outbox.Publish(FeedAlerts.Stalled(pair, leg, limit, Now));
                }
            }
        }

        return any;
    }

    /// <summary>Forgets the pairs that have been idle for too long. Pairs of single series stay.</summary>
    public void Expire()
    {
        // Right after an outage, a backlog may be waiting that the fetcher has not seen yet.
        if (context.Settings.Limits.ExpireAfter is not { } idle
            || Now - context.Cluster.ReachedSince < Math.Min(idle.TotalMilliseconds, TimeSpan.MillisecondsPerMinute))
        {
            return;
        }

        var expired = _pairs.Values
            .Where(pair => pair.Aligner is null && Now - pair.Silence.LastHeard > idle.TotalMilliseconds).ToList();
        foreach (var pair in expired)
        {
            _pairs.Remove(pair.Id);
            Dropped.Add(pair.Id);
            context.Board.Release(pair, partition);
        }

        if (expired.Count > 0)
        {
            var (names, span) = (WorkerLog.Some(expired.ConvertAll(pair => pair.Id)), FeedAlerts.Describe(idle));
            context.Log.Expired(partition, names, span);
        }
    }

    public void Dispose()
    {
        foreach (var pair in _pairs.Values)
        {
            context.Board.Release(pair, partition);
        }

        _pairs.Clear();
    }

    private HeldPair Add(HeldPair pair)
    {
        _pairs.Add(pair.Id, pair);
        Dropped.Remove(pair.Id);
        context.Board.Show(pair, partition);
        return pair;
    }

    private void Refit(HeldPair pair, in Observation observation)
    {
        using var span = WorkerTelemetry.Activities.StartActivity("refit");
        span?.SetTag("pair", pair.Id);
        var start = Stopwatch.GetTimestamp();
        pair.Observe(observation, _events);
        context.Telemetry.RefitTime.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    private Rejection? PublishEvents()
    {
        Rejection? rejection = null;
        foreach (var item in _events)
        {
            if (item is Rejection refused)
            {
                rejection = refused;
            }
            else
            {
                outbox.Publish(item);
            }
        }

        _events.Clear();
        return rejection;
    }
}
