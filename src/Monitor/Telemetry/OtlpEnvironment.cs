using OpenTelemetry.Exporter;

namespace DependenceMonitor.Cli;

/// <summary>
/// Reads the standard variables that the .NET SDK leaves to the program: whether a signal is exported at all, and the
/// variables for one signal, such as <c>OTEL_EXPORTER_OTLP_TRACES_ENDPOINT</c>.
/// </summary>
/// <param name="Metrics">Where metrics go, or null if they are not exported.</param>
/// <param name="Traces">Where spans go, or null if they are not exported.</param>
internal sealed record OtlpEnvironment(OtlpTarget? Metrics, OtlpTarget? Traces)
{
    private const string Prefix = "OTEL_EXPORTER_OTLP_";

    /// <exception cref="UsageException">An address or a protocol is wrong, which the SDK would pass over.</exception>
    public static OtlpEnvironment Read(IConfiguration variables) =>
        new(Target(variables, "METRICS"), Target(variables, "TRACES"));

    private static OtlpTarget? Target(IConfiguration variables, string signal)
    {
        string? Value(string name) => variables[name] is { Length: > 0 } value ? value.Trim() : null;
        string Narrowest(string option) =>
            Value($"{Prefix}{signal}_{option}") is null ? Prefix + option : $"{Prefix}{signal}_{option}";

        var endpointName = Narrowest("ENDPOINT");
        var address = Value(endpointName);
        var wanted = Value($"OTEL_{signal}_EXPORTER")?.Split(',', StringSplitOptions.TrimEntries)
            .Contains("otlp", StringComparer.OrdinalIgnoreCase);
        if (!(wanted ?? address is not null))
        {
            return null;
        }

        var protocol = Value(Narrowest("PROTOCOL")) switch
        {
            null or "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            var other => throw new UsageException(
                $"{Narrowest("PROTOCOL")}: \"{other}\" is not supported. Use grpc or http/protobuf."),
        };
        Uri? endpoint = null;
        if (address is not null
            && !(Uri.TryCreate(address, UriKind.Absolute, out endpoint) && endpoint.Scheme is "http" or "https"))
        {
            throw new UsageException(
                $"{endpointName} is not an http or https address. Write it like http://localhost:4317.");
        }

        // The SDK reads the shared address itself, and appends the signal's path to it.
        return new OtlpTarget(
            protocol,
            endpointName == Prefix + "ENDPOINT" ? null : endpoint,
            Value($"{Prefix}{signal}_HEADERS"),
            int.TryParse(Value($"{Prefix}{signal}_TIMEOUT"), out var timeout) ? timeout : null);
    }
}

/// <summary>
/// One signal's own options. Those that are null stay as the SDK read them from the shared variables.
/// </summary>
internal sealed record OtlpTarget(OtlpExportProtocol Protocol, Uri? Endpoint, string? Headers, int? TimeoutMilliseconds)
{
    public void ApplyTo(OtlpExporterOptions options)
    {
        options.Protocol = Protocol;
        options.Headers = Headers ?? options.Headers;
        options.TimeoutMilliseconds = TimeoutMilliseconds ?? options.TimeoutMilliseconds;
        if (Endpoint is not null)
        {
            options.Endpoint = Endpoint;
        }
    }
}
