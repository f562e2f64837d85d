using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace DependenceMonitor.Cli;

/// <summary>Puts examples at the end of a command's help.</summary>
internal static class HelpExamples
{
    /// <summary>Each example is a whole command line, starting with <c>depmon</c>.</summary>
    public static T WithExamples<T>(this T command, params string[] examples)
        where T : Command
    {
        if (command.Options.OfType<HelpOption>().FirstOrDefault() is not { } help)
        {
            // The root's help option is the one that is listed; this one only takes its place in parsing.
            command.Options.Add(help = new HelpOption { Hidden = true });
        }

        help.Action = new HelpWithExamples(command, examples);
        return command;
    }

    private sealed class HelpWithExamples(Command command, string[] examples) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            var code = new HelpAction().Invoke(parseResult);
            if (parseResult.CommandResult.Command == command)
            {
                var output = parseResult.InvocationConfiguration.Output;
                output.WriteLine(examples.Length == 1 ? "Example:" : "Examples:");
                foreach (var example in examples)
                {
                    output.WriteLine($"  {example}");
                }
            }

            return code;
        }
    }
}
