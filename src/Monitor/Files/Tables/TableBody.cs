using System.Text.RegularExpressions;

namespace DependenceMonitor.Cli;

/// <summary>
/// Picks the rows of data out of a file or a sheet: not its header, even when repeated, nor its comments or footer. It
/// marks rows whose cells may have slipped into the wrong columns.
/// </summary>
internal sealed partial class TableBody(string name, TableLayout layout)
{
    private const int LongestFooter = 50;

    private readonly int _lastValue = layout.Columns.LastOrDefault(column => column.Kind.IsValue())?.Index ?? 0;
    private readonly int _usualCount =
        layout.Sample.CountBy(row => row.Count).OrderByDescending(count => count.Value).FirstOrDefault().Key;
    private readonly bool _lastMayBeEmpty = layout.Sample.Any(row => row.Width == layout.Columns.Count - 1);

    // A series may well be called Total, and then its rows are not sums.
    private readonly bool _totalIsData = layout.Sample.SkipLast(1).Count(row => TotalWord().IsMatch(row[0])) > 1;

    public IEnumerable<Row> Read(IEnumerable<Row> rows, Action<string> note)
    {
        if (layout.HasValuesAbove)
        {
            note($"{name}: the header is on line {layout.Header!.Line}, and the values above it are left out.");
        }

        if (layout.HeaderRows.Where(row => row.Line > layout.Header!.Line).ToList() is [var second, ..] lower)
        {
            note($"{name}: {Lines(second, lower[^1])} taken as part of the header.");
        }

        // Whether text is a footer or a bad row only shows in what follows it.
        List<Row> held = [];
        foreach (var row in rows)
        {
            if (row.Line < layout.FirstDataLine || IsComment(row) || RepeatsHeader(row))
            {
                continue;
            }

            if (held.Count < LongestFooter && CouldBeFooter(row))
            {
                held.Add(row.Copy());
                continue;
            }

            foreach (var earlier in held)
            {
                yield return Checked(earlier);
            }

            held.Clear();
            yield return Checked(row);
        }

        if (held.Count > 0)
        {
            note(
                $"{name}: {Lines(held[0], held[^1])} left out as a footer, starting {TerminalText.Quote(held[0][0])}.");
        }
    }

    private static string Lines(Row first, Row last) =>
        first == last ? $"line {first.Line} is" : $"lines {first.Line} to {last.Line} are";

    [GeneratedRegex(
        @"^((grand |sub)?totals?|sum|summe|gesamt|average|mean|count)\s*:?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TotalWord();

    private bool IsComment(Row row) => row[0] is ['#', ..] && !NumberText.IsMissing(row[0]) && IsProse(row);

    private bool CouldBeFooter(Row row) =>
        row[0] is [var first, ..] && !char.IsAsciiDigit(first) && first != '-'
        && (IsProse(row) || (!_totalIsData && TotalWord().IsMatch(row[0])));

    /// <summary>
    /// Whether a row that starts with text is a sentence, perhaps cut up by its commas, and not data.
    /// </summary>
    private bool IsProse(Row row)
    {
        if (row.Count <= _lastValue && layout.Columns[0].Kind.IsValue() && CellKinds.Of(row[0]) == CellKind.Text)
        {
            return true;
        }

        for (var column = _lastValue; column >= 0; column--)
        {
            if (layout.Columns[column].Kind.IsValue() && !row[column].IsEmpty
                && CellKinds.Of(row[column]) is var kind
                && (kind == layout.Columns[column].Kind || kind == CellKind.Missing))
            {
                return false;
            }
        }

        return row.Width <= _lastValue || row[0] is ['#', ..];
    }

    private bool RepeatsHeader(Row row)
    {
        foreach (var header in layout.HeaderRows)
        {
            if (row.Width == header.Width && row[0].SequenceEqual(header[0]) && row.Cells.SequenceEqual(header.Cells))
            {
                return true;
            }
        }

        return false;
    }

    private Row Checked(Row row)
    {
        // An extra empty cell is a trailing delimiter, unless it may be the last column's, pushed out by a split cell.
        var columns = layout.Columns.Count;
        if (row.Width > columns
            || (row.Width == columns && row.Count > Math.Max(columns, _usualCount) && _lastMayBeEmpty))
        {
            row.Fault = $"the row has {Math.Max(row.Width, columns + 1)} cells and the table "
                + $"{TerminalText.Count(columns, "column")} (a cell with the delimiter in it needs quotes)";
        }
        else if (row.Count <= _lastValue)
        {
            row.Fault = $"the row ends before column {TerminalText.Quote(layout.Columns[row.Count].Name)}";
        }

        return row;
    }
}
