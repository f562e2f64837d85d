using System.Collections.Concurrent;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using Microsoft.Extensions.Logging;

namespace DependenceMonitor.Streaming;

/// <summary>Where the partitions show their pairs and events to the rest of the program.</summary>
internal sealed class PairBoard(int limit, ILogger log)
{
    private readonly ConcurrentDictionary<string, (HeldPair Pair, string Partition)> _pairs = [];
    private readonly ISubject<PairEvent> _events = Subject.Synchronize(new Subject<PairEvent>());
    private readonly ISubject<string> _released = Subject.Synchronize(new Subject<string>());
    private int _count;
    private bool _limitReported;

    public IObservable<PairEvent> Events => _events.AsObservable();

    public IObservable<string> Released => _released.AsObservable();

    public IReadOnlyList<PairStatus> Pairs() => [.. _pairs.Select(entry => entry.Value.Pair.Status)];

    public HeldPair? Find(string id) => _pairs.GetValueOrDefault(id).Pair;

    public void Publish(PairEvent item) => _events.OnNext(item);

    /// <summary>Counts one more pair, unless it is a new one and the worker is full.</summary>
    public bool TryReserve(bool isNew)
    {
        if (Interlocked.Increment(ref _count) <= limit || !isNew)
        {
            return true;
        }

        Interlocked.Decrement(ref _count);
        if (!Interlocked.Exchange(ref _limitReported, true))
        {
            log.PairLimitReached(limit);
        }

        return false;
    }

    public void Show(HeldPair pair, string partition)
    {
        if (_pairs.TryGetValue(pair.Id, out var other) && other.Partition != partition)
        {
            log.PairSplit(pair.Id, other.Partition, partition);
        }

        _pairs[pair.Id] = (pair, partition);
    }

    public void Release(HeldPair pair, string partition)
    {
        Interlocked.Decrement(ref _count);
        if (_pairs.TryRemove(KeyValuePair.Create(pair.Id, (pair, partition))))
        {
            _released.OnNext(pair.Id);
        }
    }
}
