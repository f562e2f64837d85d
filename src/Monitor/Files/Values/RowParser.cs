using DependenceMonitor.Streaming;
using static DependenceMonitor.Cli.TerminalText;

namespace DependenceMonitor.Cli;

/// <summary>Reads the cells of one part of a table, once a survey of every row has decided their formats.</summary>
internal sealed class RowParser(Table table, TablePart part, InputRequest request)
{
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _ids =
        new HashSet<string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly ValueColumn[] _values = [.. part.Values.Select(value => new ValueColumn(value.Column, request))];
    private readonly bool _needsTime = !request.TimeIsOptional || part.HasOwnDates;
    private readonly List<string> _firstCome = [];
    private bool _isSound = true;

    /// <summary>The times; null if the table has none, or none that are understood and the job needs none.</summary>
    public TimeColumn? Time { get; private set; } = part.Time;

    /// <summary>Whether every row of the survey is sure to be read.</summary>
    public bool AllRead => _isSound && Time?.AllRead != false && _values.All(value => value.AllRead);

    /// <summary>The ids of the rows so far, in the order in which they first came.</summary>
    public IReadOnlyList<string> Ids => _firstCome;

    public void Survey(Row row)
    {
        _isSound &= row.Fault is null && (part.Id is null || row[part.Id.Index].IsEmpty || Intern(row) is not null);
        if (row.Fault is null)
        {
            Time?.Survey(row);
            foreach (var value in _values)
            {
                value.Survey(row);
            }
        }
    }

    public void Decide(Action<string> note)
    {
        try
        {
            Time?.Decide(table.Name, note);
        }
        catch (UsageException) when (!_needsTime)
        {
            Time = null;
        }

        Array.ForEach(_values, value => value.Decide(table, _values, note));
    }

    public ParsedRow Parse(Row row, TotalSign sign)
    {
        var values = new double[_values.Length];
        if (row.Fault is not null)
        {
            return new(row.Line, null, null, values) { Fault = $"line {row.Line}: {row.Fault}", IsMisshapen = true };
        }

        var (stamp, fault) = (default(Stamp?), default(string));
        if (Time is not null && Time.Text(row) is { IsEmpty: false } time && (stamp = Time.Read(row, time)) is null)
        {
            fault = _needsTime ? Fault(row, Time.Column, time, Time.Expected) : null;
            sign = sign == TotalSign.None ? TotalSign.Blank : sign;
        }

        for (var index = 0; index < values.Length; index++)
        {
            var (column, value) = (_values[index].Column, _values[index].Read(row));
            values[index] = value ?? double.NaN;
            fault ??= value is null ? Fault(row, column, row[column.Index], _values[index].Expected(row)) : null;
        }

        // An id is never a missing-value word: NA is a ticker.
        string? id = null;
        if (part.Id is { } ids && !row[ids.Index].IsEmpty && (id = Intern(row)) is null)
        {
            fault ??= Fault(row, ids, row[ids.Index], $"an id of at most {IdCache.MaxIdBytes} bytes");
        }

        sign = id is not null && stamp is not null ? TotalSign.Series : sign;
        return new ParsedRow(row.Line, stamp, id, values) { Fault = fault, Sign = sign };
    }

    private static string Fault(Row row, Column column, ReadOnlySpan<char> cell, string expected) =>
        $"line {row.Line}, column {Quote(column.Name)}: {Quote(cell)} is not {expected}";

    private string? Intern(Row row)
    {
        var text = row[part.Id!.Index];
        if (!_ids.TryGetValue(text, out var id) && System.Text.Encoding.UTF8.GetByteCount(text) <= IdCache.MaxIdBytes)
        {
            _ids.Set.Add(id = text.ToString());
            _firstCome.Add(id);
        }

        return id;
    }
}
