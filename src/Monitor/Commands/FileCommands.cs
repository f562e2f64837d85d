using System.CommandLine;

namespace DependenceMonitor.Cli;

/// <summary>The commands that read a stream of rows from files.</summary>
internal static class FileCommands
{
    public static IEnumerable<Command> All() => [new ReplayCommand(), new FeedCommand()];
}
