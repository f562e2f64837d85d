using System.Collections;
using System.ComponentModel.DataAnnotations;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>
/// Builds settings records from what the user wrote. Microsoft's configuration binder is not used because it forgets
/// line numbers, folds the case of pair ids and appends to a list's default items.
/// </summary>
internal sealed class SettingsBinder(MapNode root, Placeholders placeholders)
{
    private readonly MapNode _defaults = root.Find("defaults") as MapNode ?? MapNode.Empty;

    /// <exception cref="UsageException">A key is unknown or a value is not allowed.</exception>
    public T Bind<T>() => (T)BindRecord(typeof(T), root, "");

    private object Bind(Type type, SettingNode node, string path, RangeAttribute? range = null)
    {
        if (ScalarSetting.Handles(type))
        {
            return BindScalar(type, node, path, range);
        }

        if (SettingProperty.ItemOf(type, typeof(IReadOnlyList<>)) is { } item)
        {
            return BindList(item, node, path);
        }

        var map = node switch
        {
            MapNode section => section,
            ScalarNode { Text: null } => new MapNode([], node.Place),
            _ => throw Error(node.Place, path, "expected a section of \"key: value\" lines."),
        };
        return SettingProperty.ItemOf(type, typeof(IReadOnlyDictionary<,>)) is { } value
            ? BindDictionary(value, map, path)
            : BindRecord(type, map, path);
    }

    private object BindScalar(Type type, SettingNode node, string path, RangeAttribute? range)
    {
        if (node is not ScalarNode { Text: { } text })
        {
            throw Error(node.Place, path, $"expected {ScalarSetting.Allowed(type, range)}.");
        }

        // The message quotes the text before expansion, so that it cannot show a secret.
        return ScalarSetting.Parse(type, placeholders.Expand(text, node.Place), range)
            ?? throw Error(node.Place, path, $"\"{text}\" is not allowed. Use {ScalarSetting.Allowed(type, range)}.");
    }

    private Array BindList(Type itemType, SettingNode node, string path)
    {
        IReadOnlyList<SettingNode> items = node switch
        {
            ListNode list => list.Items,
            ScalarNode { Text: "none" } when ScalarSetting.Choices(itemType) is not null => [],
            ScalarNode { Text: { } text } when ScalarSetting.Handles(itemType) =>
                [.. text.Split(',', StringSplitOptions.TrimEntries).Select(part => new ScalarNode(part, node.Place))],
            MapNode map when SettingProperty.Find(itemType, "id") is not null => [.. map.Entries.Select(WithKeyAsId)],
            _ => throw Error(node.Place, path, "expected a list, with \"- \" before each item."),
        };
        var values = Array.CreateInstance(itemType, items.Count);
        for (var i = 0; i < items.Count; i++)
        {
            values.SetValue(Bind(itemType, items[i], node is ScalarNode ? path : $"{path}[{i}]"), i);
        }

        return values;
    }

    private static SettingNode WithKeyAsId(SettingEntry entry)
    {
        var id = MapNode.Of(["id"], new ScalarNode(entry.Key, entry.Place));
        return entry.Value switch
        {
            MapNode map => id with { Entries = [.. id.Entries, .. map.Entries] },
            ScalarNode { Text: null } => id,
            var other => other,
        };
    }

    private IDictionary BindDictionary(Type valueType, MapNode map, string path)
    {
        var values =
            (IDictionary)Activator.CreateInstance(typeof(Dictionary<,>).MakeGenericType(typeof(string), valueType))!;
        foreach (var entry in map.Entries)
        {
            values[entry.Key] = Bind(valueType, entry.Value, Join(path, entry.Key));
        }

        return values;
    }

    private object BindRecord(Type type, MapNode map, string path)
    {
        var record = Activator.CreateInstance(type)!;
        var inline = SettingProperty.Of(type).FirstOrDefault(property => property.IsInline);
        Dictionary<SettingProperty, SettingEntry> given = [];
        List<SettingEntry> pairSettings = [];
        foreach (var entry in map.Entries)
        {
            if (SettingProperty.Find(type, entry.Key) is { } property)
            {
                given.Add(property, given.TryGetValue(property, out var first)
                    ? throw Error(entry.Place, Join(path, entry.Key), $"already set at {first.Place}. Keep one.")
                    : entry);
            }
            else if (inline is not null && SettingProperty.Find(inline.Type, entry.Key) is not null)
            {
                pairSettings.Add(entry);
            }
            else
            {
                var keys = SettingProperty.Keyed(type).Select(known => known.Key).Order(StringComparer.Ordinal);
                throw Error(
                    entry.Place, Join(path, entry.Key), $"unknown key. The keys here are {string.Join(", ", keys)}.");
            }
        }

        // Pairs inherit the defaults, so a fault there must be reported before it shows up under a pair's path.
        foreach (var property in SettingProperty.Of(type).OrderBy(property => property.Type != typeof(PairSettings)))
        {
            if (given.TryGetValue(property, out var entry) && entry.Value is not ScalarNode { Text: null })
            {
                property.Info.SetValue(
                    record, Bind(property.Type, entry.Value, Join(path, property.Key), property.Range));
            }
            else if (property.IsInline)
            {
                var own = _defaults.OverriddenBy(new MapNode(pairSettings, map.Place)) with { Place = map.Place };
                property.Info.SetValue(record, BindRecord(property.Type, own, path));
            }
            else if (property.IsRequired)
            {
                throw Error(map.Place, Join(path, property.Key), "this setting is required.");
            }
        }

        Validate(record, map, path);
        return record;
    }

    private static void Validate(object record, MapNode map, string path)
    {
        if ((record as IValidatableObject)?.Validate(new ValidationContext(record)).FirstOrDefault() is { } fault)
        {
            var key = fault.MemberNames.Select(SettingProperty.KeyOf).FirstOrDefault();
            throw key is null
                ? Error(map.Place, path, $"{fault.ErrorMessage}")
                : Error(map.Find(key)?.Place ?? map.Place, Join(path, key), $"{fault.ErrorMessage}");
        }
    }

    private static string Join(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";

    private static UsageException Error(string place, string path, string cause) =>
        new(path.Length == 0 || place.StartsWith("--", StringComparison.Ordinal)
            ? $"{place}: {cause}"
            : $"{place}, \"{path}\": {cause}");
}
