namespace DependenceMonitor.Cli;

/// <summary>A setting as the user wrote it, before it has a type.</summary>
/// <param name="Place">Where it was written: <c>depmon.yaml line 3</c>, a flag or an environment variable.</param>
internal abstract record SettingNode(string Place)
{
    /// <summary>
    /// Keys match in any spelling: <c>falseAlarmEvery</c>, <c>false-alarm-every</c>, <c>FALSE_ALARM_EVERY</c>.
    /// </summary>
    public static bool SameKey(string left, string right) =>
        string.Equals(Bare(left), Bare(right), StringComparison.OrdinalIgnoreCase);

    private static string Bare(string key) => string.Concat(key.Where(letter => letter is not ('-' or '_' or '.')));
}

/// <summary>A single value. <paramref name="Text"/> is null for a key that was left empty.</summary>
internal sealed record ScalarNode(string? Text, string Place) : SettingNode(Place);

internal sealed record ListNode(IReadOnlyList<SettingNode> Items, string Place) : SettingNode(Place);

internal sealed record SettingEntry(string Key, SettingNode Value, string Place);

internal sealed record MapNode(IReadOnlyList<SettingEntry> Entries, string Place) : SettingNode(Place)
{
    public static MapNode Empty { get; } = new([], "the settings");

    /// <summary>A tree that holds one value, under the given keys.</summary>
    public static MapNode Of(ReadOnlySpan<string> keys, SettingNode value) =>
        new([new SettingEntry(keys[0], keys.Length == 1 ? value : Of(keys[1..], value), value.Place)], value.Place);

    public SettingNode? Find(string key) => Entries.FirstOrDefault(entry => SameKey(entry.Key, key))?.Value;

    /// <summary>These settings with others laid over them. Maps merge key by key; anything else is replaced.</summary>
    public MapNode OverriddenBy(MapNode over)
    {
        var kept = Entries.Where(entry => over.Find(entry.Key) is null);
        var laid = over.Entries.Select(entry => (Find(entry.Key), entry.Value) is (MapNode lower, MapNode upper)
            ? entry with { Value = lower.OverriddenBy(upper) }
            : entry);
        return new MapNode([.. kept, .. laid], Entries.Count > 0 ? Place : over.Place);
    }
}
