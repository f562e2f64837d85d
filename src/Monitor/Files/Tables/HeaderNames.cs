using System.Globalization;

namespace DependenceMonitor.Cli;

/// <summary>Names a table's columns from a header of any number of rows.</summary>
internal static class HeaderNames
{
    /// <param name="header">The header's rows, from the top.</param>
    /// <param name="main">Which of them names the columns best.</param>
    /// <param name="sample">The first rows of data.</param>
    /// <param name="kinds">What each column holds.</param>
    public static Column[] Columns(List<Row> header, int main, List<Row> sample, CellKind[] kinds)
    {
        // Past the last heading, a column only counts if most rows fill it, or a row that spills over would pass.
        var usual =
            sample.CountBy(row => row.Width).OrderByDescending(width => (width.Value, width.Key)).FirstOrDefault().Key;
        var count = header.Count == 0 ? usual : Math.Max(header[main].Width, Math.Min(usual, header[main].Count));
        var rows = header.Select((row, index) => Spread(row, count, merged: index < header.Count - 1)).ToList();
        var repeats = header.Count == 0 ? [] : rows[main].CountBy(name => name).ToDictionary();
        return
        [
            .. Enumerable.Range(0, count).Select(index =>
            {
                string[] headings = [.. rows.Select(row => row[index]).Where(heading => heading.Length > 0)];
                var name = headings.Length == 0 ? (index + 1).ToString(CultureInfo.InvariantCulture)
                    : kinds.ElementAtOrDefault(index) == CellKind.Date
                        && headings.FirstOrDefault(Column.IsTimeWord) is { } time ? time
                    : rows[main][index] is { Length: > 0 } own && repeats[own] == 1 ? own
                    : string.Join(' ', headings);
                return new Column(index, name, headings, kinds.ElementAtOrDefault(index));
            }),
        ];
    }

    /// <summary>A row's headings. One that is merged over several columns stands only in the first of them.</summary>
    private static string[] Spread(Row row, int count, bool merged)
    {
        var headings = new string[count];
        for (var column = 0; column < count; column++)
        {
            headings[column] = merged && column > 1 && row[column].IsEmpty
                ? headings[column - 1]
                : row[column].ToString();
        }

        return headings;
    }
}
