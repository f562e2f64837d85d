using System.Text;
using System.Text.RegularExpressions;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>Points out a table that reads without fault, but probably not as the user means it to.</summary>
internal static partial class TableWarnings
{
    public static void OfColumns(InputFile file, TableReader reader, InputRequest request, Action<string> note)
    {
        var (table, values) = (reader.Table, reader.Part.Values.Select(value => value.Column).ToList());
        var names = reader.Ids.Concat(values.Select(column => column.Name));
        if (file.IsEncodingGuessed && names.FirstOrDefault(name => !Ascii.IsValid(name)) is { } guessed)
        {
            note($"{file.Name} is not UTF-8, and is read as Windows-1252. If {TerminalText.Quote(guessed)} is garbled, "
                + "pass --encoding.");
        }

        if (reader.Ids.GroupBy(id => id.TrimEnd('.'), StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(alike => alike.Count() > 1)?.ToList() is [var one, var other, ..])
        {
            note($"Warning: {table.Name}: {TerminalText.Quote(one)} and {TerminalText.Quote(other)} are read as two "
                + "series. If they are one, spell it in one way.");
        }

        var unused = table.Columns.Except(values).ToList();
        if (request.IdColumn is null && unused.Find(column => NamesSeries(reader, column, request)) is { } ids)
        {
            note($"Warning: {table.Name}: column {TerminalText.Quote(ids.Name)} names several series, whose rows are "
                + "taken as one. To keep them apart, pass it as --pair-column.");
        }

        if (reader.Time is null && request.Time is null
            && unused.Find(column => RunsBackwards(table, column)) is { } counter)
        {
            note($"{table.Name}: rows are taken in file order, though column {TerminalText.Quote(counter.Name)} counts "
                + "down. To sort by it, name it with --time.");
        }
    }

    public static void OfCodes(TableReader reader, MissingCodes[] columns, Action<string> note)
    {
        if (Array.FindIndex(columns, column => column.HasFound) is >= 0 and var first)
        {
            var (column, (code, rows)) = (reader.Part.Values[first].Column, columns[first].Found.First());
            var codes = string.Join(',', columns.SelectMany(each => each.Found).Select(one => one.Key).Distinct());
            note($"Warning: {reader.Table.Name} {rows.Lines}, column {TerminalText.Quote(column.Name)}: {code} looks "
                + $"like a code for a missing value. If so, pass --missing-codes {codes}.");
        }
    }

    /// <summary>Warns of joining times of day that may be those of different zones.</summary>
    public static void OfZones(List<TableReader> tables, Action<string> note)
    {
        static string ZoneOf(TimeColumn time) => time.HasLocalOffsets is not null ? "utc" : time.Column.Words()
            .Concat(time.Clock?.Words() ?? [])
            .Select(word => word == "gmt" ? "utc" : word)
            .FirstOrDefault(ZoneWord().IsMatch, "");

        if (tables is [{ Time: { HasDates: true, IsDaily: false, Zone: null } one }, { Time: { IsDaily: false } other }]
            && !one.GoesByDate(null) && (ZoneOf(one), ZoneOf(other)) is var (first, second) && first != second
            && (first.Length * second.Length > 0 || one.HasLocalOffsets == true || other.HasLocalOffsets == true))
        {
            note($"Warning: the times of {tables[0].Name} and {tables[1].Name} seem to be of different zones, and "
                + "those without an offset are taken as UTC. Pass --time-zone with the zone of each, such as "
                + "Europe/Berlin,UTC.");
        }
    }

    [GeneratedRegex("^(utc|local|[cew]es?t|me[s]?z|bst|[ecmp][sdp]t|jst|aest)$")]
    private static partial Regex ZoneWord();

    // Under another heading, it tells apart the prices that share each time.
    private static bool NamesSeries(TableReader reader, Column column, InputRequest request)
    {
        var (table, names) = (reader.Table, reader.Table.Cells(column).Distinct().Count());
        return names > 1 && (Column.Squeeze(column.Name) is "pair" or "symbol" or "ticker" or "series" or "instrument"
            || (column.Kind == CellKind.Text && request.TransformOf(null) != Transform.None
                && reader.Time is { Hours: null } time && !time.Uses(column) && 2 * names < table.Sample.Count
                && table.Sample.GroupBy(row => time.Text(row).ToString()).ToList() is var times
                && 1.5 * times.Count < table.Sample.Count
                && times.Sum(rows => rows.CountBy(row => $"{row[column.Index]}").Count()) == table.Sample.Count));
    }

    private static bool RunsBackwards(Table table, Column column)
    {
        if (column.Kind != CellKind.Number || !(column.HintsAtTime || column.IsCalledCounter || column.Index == 0))
        {
            return false;
        }

        var cells = table.Cells(column).ToList();
        decimal? At(int row) => TimeText.Of(cells[row]).Number;
        return cells.Count > 5 && At(0) > At(cells.Count - 1)
            && Enumerable.Range(1, cells.Count - 1).All(row => At(row - 1) >= At(row));
    }
}
