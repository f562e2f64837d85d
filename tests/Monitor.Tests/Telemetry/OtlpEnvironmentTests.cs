using Microsoft.Extensions.Configuration;
using OpenTelemetry.Exporter;

namespace DependenceMonitor.Cli.Tests;

public sealed class OtlpEnvironmentTests
{
    private const string Shared = "OTEL_EXPORTER_OTLP_ENDPOINT=http://127.0.0.1:4317";

    [Theory]
    [InlineData("OTEL_SERVICE_NAME=risk", false, false)]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT=", false, false)]
    [InlineData(Shared, true, true)]
    [InlineData($"{Shared} OTEL_TRACES_EXPORTER=none", true, false)]
    [InlineData("OTEL_METRICS_EXPORTER=prometheus,otlp", true, false)]
    [InlineData("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT=http://127.0.0.1:4317", false, true)]
    public void A_signal_is_exported_only_when_a_variable_asks_for_it(string variables, bool metrics, bool traces)
    {
        var otlp = Read(variables);

        Assert.Equal((metrics, traces), (otlp.Metrics is not null, otlp.Traces is not null));
    }

    [Fact]
    public void A_signals_own_variables_win()
    {
        var otlp = Read($"{Shared} OTEL_EXPORTER_OTLP_TRACES_ENDPOINT=http://127.0.0.1:1/spans "
            + "OTEL_EXPORTER_OTLP_TRACES_PROTOCOL=http/protobuf OTEL_EXPORTER_OTLP_TRACES_HEADERS=team=risk");

        Assert.Equal(
            new(OtlpExportProtocol.HttpProtobuf, new("http://127.0.0.1:1/spans"), "team=risk", null), otlp.Traces);
        Assert.Equal(new(OtlpExportProtocol.Grpc, null, null, null), otlp.Metrics);
    }

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT=collector:4317", "OTEL_EXPORTER_OTLP_ENDPOINT")]
    [InlineData($"{Shared} OTEL_EXPORTER_OTLP_PROTOCOL=http/json", "grpc or http/protobuf")]
    public void A_wrong_value_stops_the_start(string variables, string named) =>
        Assert.Contains(named, Assert.Throws<UsageException>(() => Read(variables)).Message);

    private static OtlpEnvironment Read(string variables) =>
        OtlpEnvironment.Read(new ConfigurationBuilder().AddCommandLine(variables.Split(' ')).Build());
}
