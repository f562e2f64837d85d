using System.Reactive.Linq;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>Runs the Kafka worker for the life of the host, and logs its alerts.</summary>
internal sealed partial class WorkerService(KafkaWorker worker, ILogger<WorkerService> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var alerts = worker.Events.OfType<Alert>()
            .Subscribe(alert => LogAlert(alert.Kind.Name(), alert.Index, alert.Summary));
        await worker.RunAsync(stoppingToken);
    }

    [LoggerMessage(LogLevel.Information, "Alert {Kind} at index {Index}: {Summary}")]
    private partial void LogAlert(string kind, long index, string summary);
}
