using System.CommandLine;

namespace DependenceMonitor.Cli;

/// <summary>The commands that study one sample or one copula.</summary>
internal static class StudyCommands
{
    public static IEnumerable<Command> All() => [new FitCommand(), new DescribeCommand(), new SimulateCommand()];
}
