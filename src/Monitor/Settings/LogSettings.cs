using System.ComponentModel;

namespace DependenceMonitor.Cli;

internal enum LogFormat
{
    Text,
    Json,
}

/// <summary>The log on standard error.</summary>
internal sealed record LogSettings
{
    [Description("The least severe entries that are written.")]
    public LogLevel Level { get; init; } = LogLevel.Information;

    [Description("Lines of text, or one JSON object a line.")]
    public LogFormat Format { get; init; }
}
