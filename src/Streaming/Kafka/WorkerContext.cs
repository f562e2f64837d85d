using Microsoft.Extensions.Logging;

namespace DependenceMonitor.Streaming;

/// <summary>What all the threads of a running worker share.</summary>
internal sealed class WorkerContext
{
    public required WorkerSettings Settings { get; init; }

    public required PairCatalog Catalog { get; init; }

    public required TopicLayout Layout { get; init; }

    public required ClientFactory Clients { get; init; }

    public required ClusterWatch Cluster { get; init; }

    public required Publisher Publisher { get; init; }

    public required StateReader States { get; init; }

    public required PairBoard Board { get; init; }

    public required WorkerTelemetry Telemetry { get; init; }

    public required ILogger Log { get; init; }

    /// <summary>Stops the worker. The first failure is the one reported.</summary>
    public required Action<Exception> Fail { get; init; }

    /// <summary>
    /// Runs blocking work on a thread of its own, so that it cannot starve the pool that serves HTTP. An exception
    /// stops the worker, and the task itself never fails.
    /// </summary>
    public Task Spawn(Action work) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                Fail(error);
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);
}
