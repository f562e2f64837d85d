using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace DependenceMonitor.Streaming;

/// <summary>
/// Reads observations and ticks from Kafka and publishes snapshots, alerts and rejects, at least once each. One thread
/// is the group's member, one fetches, and each assigned partition has its own.
/// </summary>
internal sealed class KafkaWorker : IWorkerView
{
    private static readonly TimeSpan SlowProducer = TimeSpan.FromSeconds(10);

    private readonly WorkerSettings _settings;
    private readonly ILogger _log;
    private readonly PairBoard _board;
    private readonly TaskCompletionSource<Exception> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile string? _phase = "Connecting to Kafka.";
    private volatile Func<string?> _kafkaTrouble = () => null;
    private volatile GroupMember? _member;

    public KafkaWorker(WorkerSettings settings, ILoggerFactory loggers)
    {
        _settings = settings;
        _log = loggers.CreateLogger("DependenceMonitor.Worker");
        _board = new PairBoard(settings.Limits.MaxPairs, _log);
    }

    public IObservable<PairEvent> Events => _board.Events;

    public IObservable<string> ReleasedPairs => _board.Released;

    public WorkerStatus Status
    {
        get
        {
            var held = Partitions();
            var obstacle = _kafkaTrouble() ?? _phase
                ?? (_member?.HasJoined == true ? null : $"Joining the group {_settings.Group}.")
                ?? held.Select(partition => partition.Obstacle).FirstOrDefault(cause => cause is not null);
            var detail = obstacle ?? $"Reading {held.Count} partitions in the group {_settings.Group}.";
            return new WorkerStatus(obstacle is null, detail, [.. held.Select(partition => partition.Name)]);
        }
    }

    public IReadOnlyList<PairStatus> Pairs() => _board.Pairs();

    public (double[] X, double[] Y)? WindowOf(string pair) => _board.Find(pair)?.CopyWindow();

    /// <summary>Works until cancelled, then writes the last checkpoints and leaves the group. Call it once.</summary>
    /// <exception cref="WorkerSetupException">The settings or the topics are wrong.</exception>
    /// <exception cref="WorkerFailedException">The worker cannot go on.</exception>
    public async Task RunAsync(CancellationToken cancellation)
    {
        using var telemetry = new WorkerTelemetry(this, Partitions);
        using var cluster = new ClusterWatch(_settings, _log);
        _kafkaTrouble = () => cluster.Outage;
        try
        {
            var embedded = await cluster.ConnectAsync(cancellation);
            var clients = new ClientFactory(_settings, _log, embedded);
            var catalog = new PairCatalog(_settings);
            var layout = await SetUpTopicsAsync(clients, embedded, TopicLayout.Plan(_settings, catalog), cancellation);
            using var publisher = new Publisher(clients, layout.LargestBatch, Fail);
            _kafkaTrouble = () => cluster.Outage
                ?? (publisher.StalledFor > SlowProducer ? "Kafka is not acknowledging the worker's output." : null);
            using var states = new StateReader(_settings, clients, _log);
            var context = new WorkerContext
            {
                Settings = _settings,
                Catalog = catalog,
                Layout = layout,
                Clients = clients,
                Cluster = cluster,
                Publisher = publisher,
                States = states,
                Board = _board,
                Telemetry = telemetry,
                Log = _log,
                Fail = Fail,
            };
            await WorkAsync(context, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // Stopped before any work began.
        }
        finally
        {
            _phase = "Stopped.";
        }

        if (_failure.Task.IsCompleted)
        {
            var error = await _failure.Task;
            throw error is WorkerSetupException or WorkerFailedException
                ? error
                : new WorkerFailedException($"The worker has failed: {error.Message}", error);
        }
    }

    private IReadOnlyList<PartitionRunner> Partitions() => _member?.Partitions ?? [];

    private void Fail(Exception error) => _failure.TrySetResult(error);

    private async Task<TopicLayout> SetUpTopicsAsync(
        ClientFactory clients, bool embedded, TopicLayout plan, CancellationToken cancellation)
    {
        _phase = "Checking the topics.";
        using var admin = new TopicAdmin(clients, embedded, cancellation);
        while (true)
        {
            try
            {
                return await new TopicSetup(_settings.Topics, admin, _log).RunAsync(plan);
            }
            catch (KafkaException error)
            {
                _log.Retrying("Checking the topics", clients.Redact(error.Message));
                await Task.Delay(1000, cancellation);
            }
        }
    }

    private async Task WorkAsync(WorkerContext context, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var stopping = stop.Token;
        var member = _member = new GroupMember(context);
        var membership = context.Spawn(() => member.Run(stopping));
        var fetching = context.Spawn(() =>
        {
            using var fetcher = new Fetcher(context, Partitions);
            fetcher.Run(stopping);
        });
        _phase = null;
        var watching = context.Cluster.WatchAsync(stopping);
        await Task.WhenAny(_failure.Task, watching);
        _phase = "Stopping.";
        await stop.CancelAsync();
        await Task.WhenAll(fetching, Task.WhenAny(member.Saved, membership));

        // Leaving the group only spares the others a session timeout, and takes long if the coordinator is away.
        await Task.WhenAny(membership, Task.Delay(context.Cluster.Outage is null ? 3000 : 0, CancellationToken.None));
        if (watching.IsFaulted)
        {
            Fail(watching.Exception.GetBaseException());
        }
    }
}
