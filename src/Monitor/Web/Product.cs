namespace DependenceMonitor.Cli;

/// <summary>How the program names itself in pages, reports and telemetry.</summary>
internal static class Product
{
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
