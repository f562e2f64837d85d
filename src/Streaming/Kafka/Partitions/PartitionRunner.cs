using Confluent.Kafka;

namespace DependenceMonitor.Streaming;

/// <summary>
/// The thread of one assigned partition: it restores, applies records in order, and writes checkpoints.
/// </summary>
internal sealed class PartitionRunner : IDisposable
{
    private const int RecordsBetweenChores = 256;
    private const int MillisecondsBetweenPatrols = 250;

    private readonly WorkerContext _context;
    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _abort = new();
    private readonly Outbox _outbox;
    private readonly PairTable _pairs;
    private volatile CheckpointWriter? _checkpoints;
    private volatile string? _obstacle;
    private volatile bool _stoppedCleanly;
    private long _position;
    private long _end;
    private long _endAtLastPatrol = long.MaxValue;
    private long _nextPatrol;

    public PartitionRunner(TopicPartition partition, WorkerContext context)
    {
        (Partition, _context) = (partition, context);
        Name = NameOf(partition);
        _obstacle = $"Restoring {Name}.";
        _outbox = new Outbox(context, _abort.Token);
        _pairs = new PairTable(Name, context, _outbox);
        Completion = context.Spawn(Run);
    }

    public TopicPartition Partition { get; }

    public string Name { get; }

    public Inbox Inbox { get; } = new();

    public Task Completion { get; }

    /// <summary>Why the partition is not being processed, or null.</summary>
    public string? Obstacle => _obstacle;

    /// <summary>Whether it is restored and wants records, from <see cref="Position"/> on.</summary>
    public bool IsReading => _checkpoints is not null && !_stop.IsCancellationRequested;

    public bool StoppedCleanly => _stoppedCleanly;

    /// <summary>The offset of the next record to apply.</summary>
    public long Position => Volatile.Read(ref _position);

    /// <summary>The offset before which everything is in a checkpoint, or -1.</summary>
    public long SavedPosition => _checkpoints?.SavedPosition ?? -1;

    public long Lag => Math.Max(0, Volatile.Read(ref _end) - Position);

    public TimeSpan UnsavedFor => _checkpoints?.UnsavedFor ?? TimeSpan.Zero;

    public static string NameOf(TopicPartition partition) => $"{partition.Topic}[{partition.Partition.Value}]";

    /// <summary>Notes the partition's high watermark, unless it is unknown.</summary>
    public void NoteEnd(long end) => Volatile.Write(ref _end, Math.Max(end, _end));

    /// <summary>Asks it to drop what is queued, write a last checkpoint and end.</summary>
    public void Stop()
    {
        _stop.Cancel();
        Inbox.Announce();
    }

    /// <summary>Asks it to end and write nothing more.</summary>
    public void Abort()
    {
        _abort.Cancel();
        Stop();
    }

    // A thread that is stuck in a long refit still uses the tokens.
    public void Dispose() => Completion.ContinueWith(
        _ =>
        {
            _stop.Dispose();
            _abort.Dispose();
        },
        TaskScheduler.Default);

    private void Run()
    {
        try
        {
            var store = new StateStore(Partition, _context, _abort.Token);
            var source = _context.Layout.Sources.FirstOrDefault(source => source.Topic == Partition.Topic);
            var router = source is not null && (source.Kind == SourceKind.Ticks || _context.Layout.RoutesObservations)
                ? new Router(_context, _abort.Token)
                : null;
            var resumption = new Recovery(Partition, _context, store, _pairs, router).Run(_stop.Token);
            using IRecordStage stage = source is null
                ? new RoutedStage(Partition, _context, resumption, _pairs, _outbox)
                : new SourceStage(Partition, source, _context.Catalog, resumption, _pairs, _outbox, router);
            (_position, _end) = (resumption.Start, resumption.End);
            var checkpoints =
                new CheckpointWriter(_context.Settings.Checkpoints, store, resumption, _pairs, _outbox, stage);
            (_checkpoints, _obstacle) = (checkpoints, null);
            while (!_stop.IsCancellationRequested)
            {
                var batch = Inbox.Take(checkpoints.IsWriting ? 2 : MillisecondsBetweenPatrols);
                Work(batch, stage, resumption, checkpoints);
            }

            checkpoints.Finish(Position, _abort.Token);
            _stoppedCleanly = true;
        }
        catch (OperationCanceledException)
        {
            // If it was still restoring, it has done nothing that a checkpoint would hold.
            _stoppedCleanly = _checkpoints is null;
        }
        catch (Exception error) when (_abort.IsCancellationRequested && error is not OutOfMemoryException)
        {
            // The clients may be gone by now, and the partition is another worker's concern.
        }
        catch (Exception error) when (error is not (WorkerSetupException or WorkerFailedException))
        {
            throw new WorkerFailedException($"{Name} failed at offset {Position}: {error.Message}", error);
        }
        finally
        {
            _pairs.Dispose();
        }
    }

    private void Work(RecordBatch batch, IRecordStage stage, Resumption resumption, CheckpointWriter checkpoints)
    {
        _pairs.Now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        for (var i = 0; i < batch.Count; i++)
        {
            var record = batch[i];
            (_outbox.IsMuted, _outbox.Fetched) = (record.Offset < resumption.Published, record.Fetched);
            if (_stop.IsCancellationRequested || (stage.Apply(record) is { } cause && !Retry(record, stage, cause)))
            {
                return;
            }

            Volatile.Write(ref _position, record.Offset + 1);
            if ((i + 1) % RecordsBetweenChores == 0)
            {
                DoChores(resumption, checkpoints);
            }
        }

        Volatile.Write(ref _position, Math.Max(_position, batch.End));
        stage.Flush();
        DoChores(resumption, checkpoints);
    }

    private bool Retry(in InputRecord record, IRecordStage stage, string cause)
    {
        _context.Log.Retrying($"Reading {Name}", cause.TrimEnd('.'));
        stage.Flush();
        for (var pause = 200; ; pause = Math.Min(2 * pause, 3000))
        {
            _obstacle = $"{Name} is paused: {cause}";
            if (_stop.Token.WaitHandle.WaitOne(pause))
            {
                return false;
            }

            if (stage.Apply(record) is not { } again)
            {
                // What waits behind this record may be what ends a silence.
                (_obstacle, _endAtLastPatrol) = (null, long.MaxValue);
                return true;
            }

            cause = again;
        }
    }

    private void DoChores(Resumption resumption, CheckpointWriter checkpoints)
    {
        _pairs.Now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        if (Environment.TickCount64 >= _nextPatrol && Position >= resumption.Published)
        {
            _nextPatrol = Environment.TickCount64 + MillisecondsBetweenPatrols;
            Patrol(checkpoints);
        }

        checkpoints.Advance(Position);
    }

    // A pair is only known to be silent when its records cannot be waiting in a backlog.
    private void Patrol(CheckpointWriter checkpoints)
    {
        var isCurrent = Position >= _endAtLastPatrol;
        _endAtLastPatrol = Volatile.Read(ref _end);
        if (!isCurrent)
        {
            return;
        }

        (_outbox.IsMuted, _outbox.Fetched) = (false, 0);
        if (_pairs.ReportStalls())
        {
            // The next owner must know of the stall to report its end.
            checkpoints.Hurry();
        }

        if (!checkpoints.IsWriting)
        {
            _pairs.Expire();
        }
    }
}
