using System.CommandLine;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

internal static class Program
{
    private const int Failed = 1;
    private const int WrongUsage = 2;

    private static readonly (string Name, Func<Command> Create)[] Commands =
    [
        ("demo", DemoCommand.Create), ("run", RunCommand.Create), ("desk", DeskCommand.Create),
        ("broker", BrokerCommand.Create), ("replay", () => new ReplayCommand()), ("tune", () => new TuneCommand()),
        ("feed", () => new FeedCommand()), ("fit", () => new FitCommand()), ("describe", () => new DescribeCommand()),
        ("simulate", () => new SimulateCommand()), ("state", StateCommand.Create),
        ("rewind", () => new RewindCommand()),
    ];

    /// <summary>All the commands, or only the one of a name, since building the others slows every start.</summary>
    public static RootCommand Root(string? wanted = null)
    {
        var root = new RootCommand("Watches how pairs of series move together, and says when that changes.");
        var named = Array.FindAll(Commands, command => command.Name == wanted);
        Array.ForEach(named.Length > 0 ? named : Commands, command => root.Add(command.Create()));
        root.WithExamples("depmon demo", "depmon replay prices.csv --x DAX --y CAC --transform log-return");
        return root;
    }

    private static async Task<int> Main(string[] arguments)
    {
        var root = Root(arguments.FirstOrDefault());

        // Without this, a pair id or a column that starts with @ would be read as a file of more arguments.
        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command;
            var name = string.Concat(command.Parents.Append(command).Except([root]).Select(each => $"{each.Name} "));
            var causes = parsed.Errors.Select(error => error.Message).Distinct().Take(2);
            return Report($"{string.Join(' ', causes)} See depmon {name}--help.", WrongUsage);
        }

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception error) when (error is UsageException or WorkerSetupException)
        {
            return Report(error.Message, WrongUsage);
        }
        catch (Exception error) when (error is WorkerFailedException or IOException or UnauthorizedAccessException)
        {
            return Report(error.Message, Failed);
        }
        catch (OperationCanceledException)
        {
            return Report("Stopped before the end.", Failed);
        }
        catch (Exception error)
        {
            return Report($"depmon failed unexpectedly. Please report this:\n{error}", Failed);
        }
    }

    private static int Report(string message, int exitCode)
    {
        Array.ForEach(message.Split('\n'), line => Terminal.Note(line.TrimEnd('\r')));
        return exitCode;
    }
}
