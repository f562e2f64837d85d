using System.Reactive.Subjects;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace DependenceMonitor.Streaming;

/// <summary>
/// The source of a partition's pipeline. It pushes records in order on the caller's thread, with clock ticks and
/// barriers between them. Any thread may read its properties.
/// </summary>
internal sealed class RecordPump(
    TopicPartition partition,
    Resumption resumption,
    CheckpointWriter checkpoints,
    TimeSpan checkpointInterval,
    TimeProvider time,
    ILogger log) : IObservable<Signal>, IDisposable
{
    public const int MillisecondsBetweenPatrols = 250;

    private const int RecordsBetweenTicks = 256;

    private readonly Subject<Signal> _signals = new();
    private volatile string? _obstacle;
    private string? _postponed;
    private long _position = resumption.Start;
    private long _end = resumption.End;
    private volatile Reach? _reach;
    private Reach? _awaited;
    private Fingerprint? _lastRecord = resumption.LastRecord;
    private InputRecord? _applied;
    private long _nextPatrol;
    private long? _repeatingUntil;
    private bool _hasCaughtUp;

    /// <summary>The offset of the next record to apply.</summary>
    public long Position => Volatile.Read(ref _position);

    public long Lag => Math.Max(0, Volatile.Read(ref _end) - Position);

    /// <summary>How many records must be read again before there is any new output.</summary>
    public long ToRepeat => Math.Max(0, resumption.Published - Position);

    /// <summary>Why it is waiting with a record, or null.</summary>
    public string? Obstacle => _obstacle;

    public IDisposable Subscribe(IObserver<Signal> observer) => _signals.Subscribe(observer);

    /// <summary>Takes what comes out at the end of the pipeline.</summary>
    public void Hear(Signal signal) => _postponed ??= (signal as Postponed)?.Cause;

    /// <summary>Notes the partition's high watermark, unless it is unknown.</summary>
    public void NoteEnd(long end) => Volatile.Write(ref _end, Math.Max(end, _end));

    public void NoteReach(Reach reach) => _reach = reach;

    /// <summary>Pushes a batch, which may be empty. A stop leaves the rest of it unread.</summary>
    public void Push(RecordBatch batch, CancellationToken stop)
    {
        _signals.OnNext(new ClockTick(time.UnixMilliseconds()));
        for (var i = 0; i < batch.Count; i++)
        {
            var record = batch.RecordAt(i, partition);
            if (stop.IsCancellationRequested || !Offer(record, stop))
            {
                return;
            }

            Volatile.Write(ref _position, record.Offset + 1);
            _applied = record;
            if ((i + 1) % RecordsBetweenTicks == 0)
            {
                Tick();

                // A barrier makes a router wait for Kafka, so inside a batch it comes only when it is needed.
                if (checkpoints.WantsBarrier)
                {
                    _signals.OnNext(new Barrier(Position, LastRecord()));
                }
            }
        }

        Volatile.Write(ref _position, Math.Max(_position, batch.End));
        Tick();
        _signals.OnNext(new Barrier(Position, LastRecord()));
    }

    /// <summary>Has everything so far saved, and waits until Kafka has it.</summary>
    public void Finish() => _signals.OnNext(new Barrier(Position, LastRecord(), IsLast: true));

    public void Dispose() => _signals.Dispose();

    // A record is hashed only when a barrier follows it. One does before its batch is cleared.
    private Fingerprint? LastRecord()
    {
        if (_applied is { } record)
        {
            var (key, value) = (record.Key.GetValueOrDefault(), record.Value.GetValueOrDefault());
            (_lastRecord, _applied) = (Fingerprint.Of(record.Offset, key.Span, value.Span), null);
        }

        return _lastRecord;
    }

    private bool Offer(InputRecord record, CancellationToken stop)
    {
        _signals.OnNext(record);
        if (_postponed is null)
        {
            return true;
        }

        log.Retrying($"Reading {partition.Label()}", _postponed.TrimEnd('.'));
        for (var pause = 200; _postponed is not null; pause = Math.Min(2 * pause, 3000))
        {
            (_obstacle, _postponed) = ($"{partition.Label()} is paused: {_postponed}", null);
            _signals.OnNext(new Barrier(Position, LastRecord()));
            if (stop.WaitHandle.WaitOne(pause))
            {
                return false;
            }

            _signals.OnNext(new ClockTick(time.UnixMilliseconds()));
            _signals.OnNext(record);
        }

        _obstacle = null;
        return true;
    }

    private void Tick()
    {
        Reach? heard = null;
        if (time.SteadyMilliseconds() is var now && now >= _nextPatrol && ToRepeat == 0)
        {
            // A pair is only known to have been silent when its records cannot be waiting in a backlog.
            _nextPatrol = now + MillisecondsBetweenPatrols;
            var latest = _reach;
            heard = Position >= latest?.End ? latest : Position >= _awaited?.End ? _awaited : null;
            _awaited = heard is null ? _awaited ?? latest : latest;
            NoteCatchingUp(now);
        }

        _signals.OnNext(new ClockTick(time.UnixMilliseconds()) { Heard = heard, IsSaving = checkpoints.IsWriting });
    }

    // The last owner cannot have passed the end, nor have worked for much longer than between two checkpoints.
    private void NoteCatchingUp(long now)
    {
        _repeatingUntil ??= now + (3 * (long)checkpointInterval.TotalMilliseconds);
        if (!_hasCaughtUp && (_hasCaughtUp = Position >= resumption.End || now >= _repeatingUntil))
        {
            _signals.OnNext(new CaughtUp());
        }
    }
}
