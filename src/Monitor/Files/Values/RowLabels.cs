using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace DependenceMonitor.Cli;

/// <summary>Reads the cells beside a row's values: what they call it, and whether they speak for a total.</summary>
internal sealed class RowLabels
{
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> TotalWords = NumberText.Words(
        "total|totals|subtotal|subtotals|totale|subtotale|totaal|subtotaal|totaux|sum|suma|summe|zwischensumme|"
        + "gesamtsumme|gesamt|insgesamt|ergebnis|teilergebnis|gesamtergebnis|итого|合計|合计|小計|小计|"
        + "average|avg|mean|mittelwert|moyenne");

    private readonly Column[] _beside;
    private readonly Column[] _usuallyFilled;
    private readonly bool _hasNames;

    public RowLabels(Table table, IEnumerable<Column> values)
    {
        _beside = [.. table.Columns.Except(values).Where(column => column.Kind != CellKind.Number || column.Index < 2
            || column.HintsAtTime)];
        _usuallyFilled = [.. _beside.Where(column => 2 * table.Cells(column).Count() > table.Sample.Count)];
        _hasNames = _beside.Any(column => column.Kind != CellKind.Date && !column.HintsAtTime && !column.IsCalledCounter
            && (column.Kind == CellKind.Text || column.Index == 0)
            && 2 * table.Cells(column).Distinct().Count() > table.Sample.Count);
    }

    /// <summary>Whether <see cref="IsPlainTotal"/> has been shown a row with the label of a total.</summary>
    public bool HasMetLabel { get; private set; }

    /// <summary>
    /// Whether a row is a total whatever its numbers are: it starts with such a label, in place of a date or a number,
    /// or has nothing else where other rows do.
    /// </summary>
    public bool IsPlainTotal(Row row)
    {
        foreach (var column in _beside)
        {
            if (IsLabel(row[column.Index]))
            {
                HasMetLabel = true;
                return column.Kind.IsValue() || StandsAlone(column, row);
            }
        }

        return false;
    }

    /// <inheritdoc cref="DataRow.Name"/>
    public ulong NameOf(Row row)
    {
        var name = 0UL;
        foreach (var column in _hasNames ? _beside : [])
        {
            name = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(row[column.Index]), (long)name);
        }

        return name;
    }

    public TotalSign SignOf(Row row)
    {
        var (named, blank) = (false, false);
        foreach (var column in _beside)
        {
            if (IsLabel(row[column.Index]))
            {
                return TotalSign.Label;
            }

            named |= !row[column.Index].IsEmpty;
        }

        foreach (var column in _usuallyFilled)
        {
            blank |= row[column.Index].IsEmpty;
        }

        return !blank ? TotalSign.None : named ? TotalSign.Blank : TotalSign.Nameless;
    }

    private bool StandsAlone(Column label, Row row)
    {
        var others = Array.FindAll(_usuallyFilled, other => other != label);
        return others.Length > 0 && others.All(other => row[other.Index].IsEmpty)
            && (label.Index < others[0].Index || label.Kind == CellKind.Missing || others.Length > 1);
    }

    private static bool IsLabel(ReadOnlySpan<char> cell)
    {
        // Dates and numbers are spared the search.
        var end = cell is [>= '0' and <= '9', .., 'Z' or (>= '0' and <= '9')] ? cell.Length : 0;
        for (var start = end; end < cell.Length; start = ++end)
        {
            while (end < cell.Length && char.IsLetter(cell[end]))
            {
                end++;
            }

            if (end - start > 1 && TotalWords.Contains(cell[start..end]))
            {
                return true;
            }
        }

        return false;
    }
}
