using System.Collections;

namespace DependenceMonitor.Cli;

/// <summary>
/// A table's rows in memory, in arrays without references, which the collector need not look through.
/// </summary>
internal sealed class HeldRows : IReadOnlyList<ParsedRow>
{
    private readonly Entry[] _entries;
    private readonly double[] _values;

    // Each id once, and each fault.
    private readonly List<string?> _texts = [null];

    public HeldRows(IEnumerable<ParsedRow> rows, int most, int width)
    {
        (_entries, _values, Width) = (new Entry[most], new double[most * width], width);
        var places = new Dictionary<string, int>();
        foreach (var row in rows)
        {
            row.Values.CopyTo(_values, Count * width);
            _entries[Count] = new(
                row.Line, row.Stamp, row.Name, PlaceOf(row.Id), PlaceOf(row.Fault), Count, row.Sign, row.IsMisshapen);
            Count++;
        }

        int PlaceOf(string? text)
        {
            if (text is not null && places.TryAdd(text, _texts.Count))
            {
                _texts.Add(text);
            }

            return text is null ? 0 : places[text];
        }
    }

    public int Count { get; private set; }

    /// <summary>The values in a row.</summary>
    public int Width { get; }

    public ParsedRow this[int index]
    {
        get
        {
            ref readonly var entry = ref _entries[index];
            return new(entry.Line, entry.Stamp, _texts[entry.Id], ValuesAt(index).ToArray())
            {
                Fault = _texts[entry.Fault],
                IsMisshapen = entry.IsMisshapen,
                Sign = entry.Sign,
                Name = entry.Name,
            };
        }
    }

    public ReadOnlySpan<double> ValuesAt(int index) => _values.AsSpan(_entries[index].Place * Width, Width);

    public TotalSign SignAt(int index) => _entries[index].Sign;

    public void Remove(HashSet<int> indices)
    {
        var kept = 0;
        for (var index = 0; index < Count; index++)
        {
            _entries[kept] = _entries[index];
            kept += indices.Contains(index) ? 0 : 1;
        }

        Count = kept;
    }

    public IEnumerator<ParsedRow> GetEnumerator()
    {
        for (var index = 0; index < Count; index++)
        {
            yield return this[index];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private readonly record struct Entry(
        long Line, Stamp? Stamp, ulong Name, int Id, int Fault, int Place, TotalSign Sign, bool IsMisshapen);
}
