using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Net;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>The whole settings file: the worker's settings, and those of the process around it.</summary>
internal sealed record ServiceSettings : WorkerSettings
{
    public const string EmbeddedBrokers = "embedded";

    private const string UsualHttp = "http://127.0.0.1:9464";

    [Description("Where the dashboard, the routes and the metrics are served. Port 0 takes any free one.")]
    public string Http { get; init; } = UsualHttp;

    [Description("Where people open the dashboard, for the links in notifications. Unset: where it is served.")]
    public string? PublicUrl { get; init; }

    [Description("The endpoints that are told of incidents.")]
    public IReadOnlyList<NotifySettings> Notify { get; init; } = [];

    [Description("Metrics and traces.")]
    public TelemetrySettings Telemetry { get; init; } = new();

    [Description("The log on standard error.")]
    public LogSettings Log { get; init; } = new();

    internal override IEnumerable<ValidationResult> Faults()
    {
        var fault = $"\"{Http}\" is not allowed. Use http://ADDRESS:PORT with an IP address, localhost or *.";
        var listens = Http == UsualHttp || IsListenAddress(Http.Replace("*", "0.0.0.0").Replace("+", "0.0.0.0"));
        return !listens ? [new(fault, [nameof(Http)])]
            : PublicUrl is not null && !(NotifySettings.IsWebAddress(PublicUrl) && new Uri(PublicUrl).UserInfo == "")
                ? [new("Write it like https://depmon.example.com, without a login.", [nameof(PublicUrl)])]
            : Notify.DistinctBy(entry => entry.Label).Count() < Notify.Count
                ? [new("Two entries have the same name or address. Give each a name of its own.", [nameof(Notify)])]
            : base.Faults();
    }

    // Kestrel takes any other host name, a mistyped "localhost" too, to mean every interface.
    private static bool IsListenAddress(string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out var uri)
        && uri is { Scheme: "http", PathAndQuery: "/", UserInfo: "" }
        && (uri.Host == "localhost" || IPAddress.TryParse(uri.Host, out _));
}
