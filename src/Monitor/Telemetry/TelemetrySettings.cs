using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DependenceMonitor.Cli;

/// <summary>What the worker exports. Where it exports to is set by the standard <c>OTEL_*</c> variables.</summary>
internal sealed record TelemetrySettings
{
    [Description("The most pairs that get metric series of their own. The rest are counted and logged.")]
    [Range(0, 1_000_000)]
    public int MaxPairs { get; init; } = 10_000;
}
