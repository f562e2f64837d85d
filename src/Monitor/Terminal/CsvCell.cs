using System.Globalization;

namespace DependenceMonitor.Cli;

/// <summary>Cells of the CSV that the program writes.</summary>
internal static class CsvCell
{
    /// <summary>
    /// Text, quoted where need be. What a spreadsheet would run as a formula gets a leading apostrophe.
    /// </summary>
    public static string Of(string? text)
    {
        text = TerminalText.Safe(text ?? "");

        // Where the list separator is a semicolon, a spreadsheet starts a new cell there, even inside these quotes.
        text = string.Join(';', text.Split(';').Select(part => IsFormula(part) ? "'" + part : part));
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>A number with all its digits; empty where it is undefined.</summary>
    public static string Of(double? value) =>
        value is { } number && double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "";

    private static bool IsFormula(string text) =>
        text.AsSpan().TrimStart().TrimStart('"') is ['=' or '+' or '-' or '@', ..];
}
