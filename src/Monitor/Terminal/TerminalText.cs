using System.Globalization;
using System.Text;

namespace DependenceMonitor.Cli;

/// <summary>Text for people, the same in every locale.</summary>
internal static class TerminalText
{
    private const int LongestQuote = 60;

    /// <summary>
    /// Spells out what a terminal would obey rather than show: control characters, line breaks, and the marks that
    /// reverse the direction of writing.
    /// </summary>
    public static string Safe(string text)
    {
        if (!text.Any(IsObeyed))
        {
            return text;
        }

        var safe = new StringBuilder();
        foreach (var letter in text)
        {
            safe.Append(IsObeyed(letter) ? $"\\u{(int)letter:x4}" : letter);
        }

        return safe.ToString();
    }

    /// <summary>A user's text for a message: safe, short, and in quotation marks.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"\"{Safe(text.Length > LongestQuote ? $"{text[..LongestQuote]}…" : text.ToString())}\"";

    /// <summary>A count and its noun: <c>1 row</c>, <c>1,200 rows</c>.</summary>
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>A number with a fixed count of decimals, or a dash where it is undefined.</summary>
    public static string Number(double? value, int decimals = 3) => value is { } number && double.IsFinite(number)
        ? number.ToString($"F{decimals}", CultureInfo.InvariantCulture)
        : "-";

    /// <summary>A time in UTC, as a date alone at midnight.</summary>
    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString(
        time.UtcDateTime.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss",
        CultureInfo.InvariantCulture);

    private static bool IsObeyed(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
