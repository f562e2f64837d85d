namespace DependenceMonitor.Cli;

/// <summary>
/// Finds, from a table's first rows, where its titles end, which rows are its header, and its columns.
/// </summary>
internal sealed class TableLayout
{
    private const int MostHeaderRows = 12;

    // Fewer rows of values above another header may be a summary among the titles.
    private const int FewestTableRows = 10;

    private readonly List<Row> _rows;
    private readonly CellKind[][] _cells;
    private readonly CellKind[] _kinds;

    private TableLayout(List<Row> rows, CellKind[][] cells, IReadOnlyList<string> wanted, int? headerLine)
    {
        (_rows, _cells) = (rows, cells);
        _kinds = KindsOf(_cells);
        var main = headerLine is { } line ? rows.FindIndex(row => row.Line == line) : FindHeader(wanted);
        var (first, end) = (main, main + 1);
        if (main < 0)
        {
            // Titles have text alone. Anything with a value in it is data, and is reported if it is bad.
            first = end = headerLine is null
                ? Math.Max(0, Array.FindIndex(_cells, row => row.Any(CellKinds.IsValue)))
                : 0;
        }
        else
        {
            while (headerLine is null && first > 0 && main - first < MostHeaderRows && IsUpperHeader(first - 1))
            {
                first--;
            }

            while (end < rows.Count - 1 && end - main < MostHeaderRows && IsLowerHeader(end))
            {
                end++;
            }
        }

        Header = main < 0 ? null : rows[main];
        HeaderRows = rows[first..end];
        Sample = rows[end..];
        HasValuesAbove = Enumerable.Range(0, first).Any(IsSoundData);
        FirstDataLine = end < rows.Count ? rows[end].Line : long.MaxValue;
        Titles = rows[..first];
        HasRowNames = Header is not null && HeaderNames.LacksRowNames(Header, Sample, _kinds);
        var headings = HasRowNames ? HeaderRows.ConvertAll(row => row.Copy(shift: 1)) : HeaderRows;
        Columns = HeaderNames.Columns(headings, main - first, Sample, _kinds);
    }

    /// <summary>The header row that names the columns best; null if the table has none.</summary>
    public Row? Header { get; }

    public List<Row> HeaderRows { get; }

    public List<Row> Titles { get; }

    /// <summary>Whether the header starts over the second column.</summary>
    public bool HasRowNames { get; }

    /// <summary>The first rows of data.</summary>
    public List<Row> Sample { get; }

    /// <summary>Whether something that looks like data stands among the titles.</summary>
    public bool HasValuesAbove { get; private set; }

    public long FirstDataLine { get; }

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>How much this looks like a table of values, to tell the right delimiter from the wrong ones.</summary>
    public (bool HasValues, bool HasHeader, double ShareOfValues) Score
    {
        get
        {
            var rows = _cells[^Sample.Count..];
            var values = rows.Sum(row => row.Count(CellKinds.IsValue));
            var filled = rows.Sum(row => row.Count(kind => kind != CellKind.Missing));
            return (values > 0 && Columns.Count > 1, Header is not null, values / (filled + 1.0));
        }
    }

    /// <summary>The layout of the first table with the wanted columns, judged without the tables after it.</summary>
    /// <param name="rows">The first rows that are not blank.</param>
    /// <param name="wanted">Names that the user expects in the header.</param>
    /// <param name="headerLine">The header's line if the user gave it, or 0 for a table without one.</param>
    public static TableLayout Of(List<Row> rows, IReadOnlyList<string> wanted, int? headerLine)
    {
        CellKind[][] cells = [.. rows.Select(CellKinds.Of)];
        var (start, run) = (0, 0);
        for (var end = 0; end <= rows.Count && headerLine != 0; end++)
        {
            if (end < rows.Count && (cells[end].Any(CellKinds.IsValue) || !rows[end].Cells.Skip(1).Any(IsHeading)))
            {
                run += cells[end].Count(CellKinds.IsValue) > 1 ? 1 : 0;
            }
            else if (run >= FewestTableRows && (start > 0 || end < rows.Count))
            {
                var part = new TableLayout(rows[start..end], cells[start..end], wanted, headerLine);
                if (part.Header is not null && wanted.All(part.Has))
                {
                    part.HasValuesAbove |= start > 0;
                    return part;
                }

                (start, run) = (end, 0);
            }
        }

        return new TableLayout(rows, cells, wanted, headerLine);
    }

    /// <summary>What most cells of each column are, judged on the later rows, which are past any titles.</summary>
    public static CellKind[] KindsOf(CellKind[][] rows)
    {
        var withValues = rows.Where(row => row.Any(CellKinds.IsValue)).ToList();
        var later = withValues[(withValues.Count / 3)..];
        var kinds = new CellKind[rows.Length == 0 ? 0 : rows.Max(row => row.Length)];
        for (var column = 0; column < kinds.Length; column++)
        {
            // Of two kinds that are as common, the later wins.
            var most = 1;
            foreach (var kind in Enum.GetValues<CellKind>())
            {
                var count = later.Count(row => column < row.Length && row[column] == kind && kind != CellKind.Missing);
                (most, kinds[column]) = count >= most ? (count, kind) : (most, kinds[column]);
            }
        }

        return kinds;
    }

    private static bool IsHeading(string cell) => !NumberText.IsGap(cell);

    private bool Has(string name) =>
        int.TryParse(name, out _) || Columns.Any(column => column.Match(name) + column.MatchPart(name) > 0);

    private int FindHeader(IReadOnlyList<string> wanted)
    {
        var names = wanted.Select(Column.Squeeze).Where(name => name.Length > 0).ToHashSet();
        int Named(int row) => _rows[row].Cells.Select(Column.Squeeze).Distinct().Count(names.Contains);

        var data = Enumerable.Range(0, _rows.Count).FirstOrDefault(IsSoundData, _rows.Count);
        var best = Enumerable.Range(0, data)
            .Where(CouldBeHeader)
            .OrderByDescending(Named)
            .ThenByDescending(row => CountInValueColumns(row, kind => kind != CellKind.Missing))
            .ThenByDescending(row => CountInValueColumns(row, kind => kind == CellKind.Text))
            .ThenByDescending(row => _rows[row].Cells.Any(Column.IsTimeWord))
            .ThenByDescending(row => data < _rows.Count && _rows[data].Line - _rows[row].Line == data - row)
            .ThenByDescending(row => _rows[row].Cells.Where(cell => cell.Length > 0).Distinct().Count())
            .FirstOrDefault(-1);

        // A preamble can hold a line that passes for data. The user's names then show where the table really starts.
        return names.Count == 0 || (best >= 0 && Named(best) > 0) ? best : Enumerable.Range(data, _rows.Count - data)
            .FirstOrDefault(row => !_cells[row].Any(CellKinds.IsValue) && Named(row) == names.Count, best);
    }

    private bool IsSoundData(int row)
    {
        var fitting =
            Enumerable.Range(0, _cells[row].Length).Count(column => _kinds[column].IsValue() && Fits(row, column));
        var date = Array.IndexOf(_kinds, CellKind.Date);
        return fitting >= Math.Clamp(_kinds.Count(CellKinds.IsValue), 1, 2)
            && (date >= 0 ? Fits(row, date) : CountInValueColumns(row, kind => kind == CellKind.Text) == 0);
    }

    // Headings may be numbers, such as tenors or Tokyo tickers, as long as something sets the row apart from data.
    private bool CouldBeHeader(int row)
    {
        // What starts with a digit and stands beside values is a bad cell of data, not a heading.
        bool IsWord(int column) => _cells[row][column] == CellKind.Text && !char.IsAsciiDigit(_rows[row][column][0]);
        var (cells, date) = (_cells[row], Array.IndexOf(_kinds, CellKind.Date));
        return cells.Length > 1 && (!cells.Any(CellKinds.IsValue) ? cells.Contains(CellKind.Text)
            : date >= 0 ? _rows[row][date].IsEmpty || IsWord(date)
            : Enumerable.Range(0, cells.Length).Any(column => _kinds[column].IsValue() && IsWord(column)));
    }

    private bool IsUpperHeader(int row) =>
        _rows[row].Line + 1 == _rows[row + 1].Line && _rows[row].Width > 1 && _rows[row].Count >= _rows[row + 1].Width
        && !_cells[row].Contains(CellKind.Date);

    private bool IsLowerHeader(int row) => NumbersColumns(row) || (_kinds.Any(CellKinds.IsValue)
        && CountInValueColumns(row, CellKinds.IsValue) == 0
        && CountInValueColumns(row, kind => kind == CellKind.Text) > 0
        && !_rows[row].Cells.Any(cell => cell is [>= '0' and <= '9', ..]));

    // Official tables number their columns under the headings: (1), (2), (3).
    private bool NumbersColumns(int row) =>
        _rows[row].Cells.SkipWhile(cell => cell.Length == 0).ToList() is [var first, _, ..] cells
        && (first[0] is '(' or '[' || _kinds[0] is CellKind.Text or CellKind.Date)
        && cells.Index().All(cell => cell.Item.Trim('(', ')', '[', ']') == $"{cell.Index + 1}");

    private bool Fits(int row, int column) => column < _cells[row].Length && _cells[row][column] == _kinds[column];

    private int CountInValueColumns(int row, Func<CellKind, bool> test) =>
        _cells[row].Where((kind, column) => _kinds[column].IsValue() && test(kind)).Count();
}
