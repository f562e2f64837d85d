using System.Text.Json;
using System.Text.RegularExpressions;
using Confluent.Kafka;
using DependenceMonitor.Estimation;

namespace DependenceMonitor.Cli.Tests;

/// <summary>One <c>depmon demo</c> process, which exports metrics over gRPC and spans over HTTP.</summary>
public sealed partial class RunningDemo : IAsyncLifetime
{
    private DepmonProcess? _process;
    private IProducer<string, string>? _producer;
    private long _seed;

    /// <summary>The dashboard's address, without a final slash.</summary>
    internal string Address { get; private set; } = "";

    internal OtlpReceiver Collector { get; } = new();

    public async ValueTask InitializeAsync()
    {
        await Collector.StartAsync();
        var environment = new Dictionary<string, string>
        {
            ["OTEL_SERVICE_NAME"] = "risk-desk",
            ["OTEL_EXPORTER_OTLP_ENDPOINT"] = Collector.HttpAddress,
            ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
            ["OTEL_EXPORTER_OTLP_METRICS_ENDPOINT"] = Collector.GrpcAddress,
            ["OTEL_EXPORTER_OTLP_METRICS_PROTOCOL"] = "grpc",
            ["OTEL_METRIC_EXPORT_INTERVAL"] = "1000",
            ["OTEL_BSP_SCHEDULE_DELAY"] = "500",
        };
        _process = DepmonProcess.Start(environment, "demo", "--http", "http://127.0.0.1:0");
        Address = $"http://{HostAndPort().Match(await _process.WaitForLineAsync("http://")).Value}";
        var brokers = HostAndPort().Match(await _process.WaitForLineAsync("embedded Kafka broker")).Value;
        _producer = new ProducerBuilder<string, string>(
            new ProducerConfig { BootstrapServers = brokers, MaxInFlight = 1 }).Build();
    }

    public async ValueTask DisposeAsync()
    {
        _producer?.Dispose();
        _process?.Dispose();
        await Collector.DisposeAsync();
    }

    /// <summary>Sends more data, so that no test depends on how far the demo's own data has got.</summary>
    internal void Send(string pair, double correlation, int count)
    {
        var (u, v) = CopulaFamily.Gaussian.Create(correlation).Sample(count, ++_seed);
        foreach (var (x, y) in u.Zip(v))
        {
            _producer!.Produce(
                "dependence.observations", new() { Key = pair, Value = JsonSerializer.Serialize(new { x, y }) });
        }
    }

    [GeneratedRegex(@"127\.0\.0\.1:\d+")]
    private static partial Regex HostAndPort();
}
