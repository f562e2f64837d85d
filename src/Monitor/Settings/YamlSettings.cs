using System.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace DependenceMonitor.Cli;

/// <summary>Reads a YAML file into setting nodes that remember their lines.</summary>
internal sealed class YamlSettings
{
    private const int MaxBytes = 16 << 20;
    private const int MaxDepth = 16;

    private readonly Dictionary<AnchorName, SettingNode> _anchors = [];
    private readonly Parser _parser;
    private readonly string _name;

    private YamlSettings(Scanner scanner, string name) => (_parser, _name) = (new Parser(scanner), name);

    public static MapNode Read(string path)
    {
        try
        {
            if (new FileInfo(path) is { Exists: true, Length: > MaxBytes })
            {
                throw new UsageException($"{path}: a settings file may hold at most {MaxBytes >> 20} MB.");
            }

            return Parse(File.ReadAllText(path, new UTF8Encoding(true, throwOnInvalidBytes: true)), path);
        }
        catch (DecoderFallbackException error)
        {
            throw new UsageException($"{path}: the settings file is not UTF-8 text. Save it as UTF-8.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"{path}: cannot read the settings file. {error.Message}", error);
        }
    }

    public static MapNode Parse(string text, string name)
    {
        var scanner = new Scanner(new StringReader(text));
        var reader = new YamlSettings(scanner, name);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException error)
        {
            // The error marks the token that was being read; the fault can be anywhere up to where reading stopped.
            var (first, last) = (error.Start.Line, scanner.CurrentPosition.Line);
            var lines = last > first ? $"lines {first} to {last}" : $"line {first}";
            throw new UsageException($"{name} {lines}: not valid YAML. {error.Message}", error);
        }
        catch (InvalidOperationException error)
        {
            // The scanner reports an unclosed bracket or quote this way, without a position.
            throw new UsageException(
                $"{reader.Place()}: not valid YAML. Look for an unclosed bracket or quote.", error);
        }
    }

    private MapNode ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            return MapNode.Empty;
        }

        var root = ReadNode(depth: 0);
        _parser.Consume<DocumentEnd>();
        if (!_parser.Accept<StreamEnd>(out _))
        {
            throw new UsageException($"{Place()}: a second YAML document starts here. Keep all settings in one.");
        }

        return root switch
        {
            MapNode map => map,
            ScalarNode { Text: null } => MapNode.Empty,
            _ => throw new UsageException($"{root.Place}: expected settings as \"key: value\" lines."),
        };
    }

    private SettingNode ReadNode(int depth)
    {
        var start = _parser.Consume<ParsingEvent>();
        var place = Place(start);
        if (depth > MaxDepth)
        {
            throw new UsageException($"{place}: settings are nested more than {MaxDepth} deep.");
        }

        var node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => new ScalarNode(null, place),
            Scalar scalar => new ScalarNode(scalar.Value, place),
            SequenceStart => ReadList(place, depth),
            AnchorAlias alias => _anchors.GetValueOrDefault(alias.Value)
                ?? throw new UsageException($"{place}: no anchor &{alias.Value} comes before this alias."),
            _ => ReadMap(place, depth),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            _anchors[anchored.Anchor] = node;
        }

        return node;
    }

    private ListNode ReadList(string place, int depth)
    {
        List<SettingNode> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth + 1));
        }

        return new ListNode(items, place);
    }

    private MapNode ReadMap(string place, int depth)
    {
        Dictionary<string, SettingEntry> entries = [];
        MapNode? inherited = null;
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            if (ReadNode(depth + 1) is not ScalarNode { Text: { } key, Place: var keyPlace })
            {
                throw new UsageException($"{Place()}: a key must be plain text.");
            }

            var value = ReadNode(depth + 1);
            if (key == "<<" && value is MapNode merged)
            {
                inherited = merged;
            }
            else if (!entries.TryAdd(key, new SettingEntry(key, value, keyPlace)))
            {
                throw new UsageException($"{keyPlace}: \"{key}\" is already set at {entries[key].Place}. Keep one.");
            }
        }

        var own = new MapNode([.. entries.Values], place);
        return inherited is null ? own : inherited.OverriddenBy(own) with { Place = place };
    }

    private string Place(ParsingEvent? at = null) => $"{_name} line {(at ?? _parser.Current)?.Start.Line ?? 1}";
}
