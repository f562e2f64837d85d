using System.Text.RegularExpressions;

namespace DependenceMonitor.Cli;

/// <summary>Expands <c>${env:NAME}</c> and <c>${file:PATH}</c>, which keep secrets out of the settings file.</summary>
internal sealed partial class Placeholders(IReadOnlyDictionary<string, string> environment)
{
    public string Expand(string text, string place) =>
        text.Contains('$') ? Pattern().Replace(text, match => ValueOf(match, place)) : text;

    private string ValueOf(Match match, string place)
    {
        var name = match.Groups[2].Value;
        return match.Groups[1].Value == "env"
            ? environment.GetValueOrDefault(name)
                ?? throw new UsageException($"{place}: the environment variable {name} is not set.")
            : ReadFile(name, place);
    }

    private static string ReadFile(string path, string place)
    {
        try
        {
            return File.ReadAllText(path).TrimEnd('\r', '\n');
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UsageException($"{place}: cannot read {path}. {error.Message}", error);
        }
    }

    [GeneratedRegex(@"\$\{(env|file):([^}]+)\}")]
    private static partial Regex Pattern();
}
