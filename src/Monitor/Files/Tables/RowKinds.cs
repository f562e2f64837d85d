using System.Text.RegularExpressions;

namespace DependenceMonitor.Cli;

/// <summary>Tells the rows of one table that cannot be data by their shape: prose, headers and summaries.</summary>
internal sealed partial class RowKinds(TableLayout layout)
{
    // A series may well be called Total, and many a claim has "open" for its date.
    private readonly HashSet<string> _usualLabels =
    [
        .. layout.Sample.SkipLast(1).CountBy(row => row[0].ToString()).Where(label => label.Value > 1)
            .Select(label => label.Key),
    ];

    private readonly bool _startsWithDate =
        layout.Columns[0] is { Kind: CellKind.Date } or { Kind: CellKind.Number, HintsAtTime: true };

    /// <summary>The last column of numbers or dates.</summary>
    public int LastValue { get; } = layout.Columns.LastOrDefault(column => column.Kind.IsValue())?.Index ?? 0;

    public bool IsComment(Row row) => row[0] is ['#', ..] && !NumberText.IsMissing(row[0]) && HasNoValue(row);

    public bool RepeatsHeader(Row row)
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

    /// <summary>Whether what the row is only shows in the rows around it.</summary>
    public bool IsInDoubt(Row row) => HasNoValue(row) || IsSummary(row);

    /// <summary>Whether a row in doubt is a note, if it is before the first row of data or after the last.</summary>
    public bool IsMarginal(Row row, bool isSetApart) => IsSummary(row) || IsCaption(row) || row[0].IsEmpty
        || (IsWorded(row[0]) && (isSetApart || row.Width <= LastValue))
        || (row.Width <= LastValue && !char.IsAsciiDigit(row[0][0]) && row[0][0] != '-');

    /// <summary>Whether a row in doubt is a title, a sentence or a ruled line, wherever it stands.</summary>
    public bool IsCaption(Row row) => HasNoValue(row) && row.Cells.FirstOrDefault(cell => cell.Length > 0) is { } text
        && (Rule().IsMatch(text) || (IsWorded(text) && !NumberText.IsGap(text)
            && (row.Width == 1 || text.Contains(':') || text.Count(' ') > 2)));

    /// <summary>Whether a row in doubt is the header of another table.</summary>
    public bool IsOtherHeader(Row row, bool isSetApart)
    {
        var headings = row.Cells.Where(cell => !NumberText.IsGap(cell)).ToList();
        return headings.Count > 1 && headings.TrueForAll(cell => CellKinds.Of(cell) == CellKind.Text)
            && (isSetApart || headings.Exists(
                cell => Column.IsTimeWord(cell) || layout.Columns.Any(column => column.Match(cell) > 0)));
    }

    /// <summary>Whether the numbers of a row are years that follow one another, as those of a header are.</summary>
    public static bool HasYearsAlone(Row row)
    {
        List<int> years = [.. row.Cells.Skip(1).Select(cell => int.TryParse(cell, out var year) ? year : 0)];
        return years is [>= 1900 and < 2100, _, ..]
            && years.Zip(years.Skip(1)).All(two => Math.Abs(two.First - two.Second) == 1);
    }

    private static bool IsWorded(ReadOnlySpan<char> text) => Word().IsMatch(text);

    /// <summary>Whether the row has a label where its date belongs, or a word such as Total for its name.</summary>
    private bool IsSummary(Row row) => row[0] is [> '9', ..] label
        && (label[^1] == ':' || SummaryWord().IsMatch(label)
            || (layout.Columns[0].Kind.IsValue() && label.Contains(": ", StringComparison.Ordinal))
            || (_startsWithDate && !label.ContainsAnyInRange('0', '9')))
        && !NumberText.IsGap(label) && !_usualLabels.Contains(label.ToString());

    private bool HasNoValue(Row row)
    {
        // A sentence is cut up by its commas, and a piece of it may be a number.
        if (row.Count <= LastValue && IsWorded(row[0]) && CellKinds.Of(row[0]) == CellKind.Text
            && !TimeText.Of(row[0]).IsShortMonth)
        {
            return true;
        }

        for (var column = LastValue; column >= 0; column--)
        {
            if (layout.Columns[column].Kind.IsValue() && row[column] is [_, ..] cell
                && (NumberText.IsBare(cell) || CellKinds.Of(cell) is var kind
                    && (kind == layout.Columns[column].Kind || kind == CellKind.Missing)))
            {
                return false;
            }
        }

        return true;
    }

    [GeneratedRegex(
        """
        ^((grand\s|sub-?)?totals? | sum | summe | gesamt | average | mean | median | count | (min|max)(imum)?
        | std?\.?\s?dev | variance | trailer)\s*:?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex SummaryWord();

    [GeneratedRegex(@"\p{L}{3}")]
    private static partial Regex Word();

    [GeneratedRegex(@"^[-=_*+|]{3}[-=_*+|\s]*$")]
    private static partial Regex Rule();
}
