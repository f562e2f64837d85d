namespace DependenceMonitor.Cli;

/// <summary>Keeps a pair id harmless in a label that somebody prints in a terminal.</summary>
internal static class PairLabel
{
    /// <summary>
    /// Writes control characters as <c>\u001b</c>. The backslash of such a sequence already in the id is written
    /// that way too, so that two ids never share a label.
    /// </summary>
    public static string For(string id)
    {
        bool Hidden(char letter, int at) => char.IsControl(letter) || id.AsSpan(at).StartsWith(@"\u00");

        return id.AsSpan().ContainsAnyInRange('\0', '\u001f') || id.AsSpan().ContainsAnyInRange('\u007f', '\u009f')
            || id.Contains('\\')
            ? string.Concat(id.Select((letter, at) => Hidden(letter, at) ? $@"\u{(int)letter:x4}" : letter.ToString()))
            : id;
    }
}
