using System.CommandLine;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>Options that take one of a few words, spelt as in the settings file.</summary>
internal static class Choices
{
    /// <summary>The <c>--format</c> option. The first of the formats is the default.</summary>
    public static Option<OutputFormat> Format(params OutputFormat[] formats) =>
        Of("--format", "How results are written.", formats);

    /// <summary>An option that takes the kebab-case name of one of the values. The first is the default.</summary>
    public static Option<T> Of<T>(string name, string description, params T[] values)
        where T : struct, Enum
    {
        string[] names = [.. values.Select(value => value.Name())];

        // Help would spell a declared default as C# does, and an absent option is zero without one.
        var isZero = values[0].Equals(default(T));
        var option = new Option<T>(name)
        {
            Description = isZero ? $"{description} [default: {names[0]}]" : description,
            HelpName = string.Join('|', names),
            DefaultValueFactory = isZero ? null : _ => values[0],
            CustomParser = result =>
            {
                var word = result.Tokens[0].Value;
                var index = Array.FindIndex(names, known => known.Equals(word, StringComparison.OrdinalIgnoreCase));
                if (index < 0)
                {
                    result.AddError($"{name} cannot be \"{word}\". Use one of: {string.Join(", ", names)}.");
                }

                return values[Math.Max(index, 0)];
            },
        };
        option.CompletionSources.Clear();
        option.CompletionSources.Add(names);
        return option;
    }
}
