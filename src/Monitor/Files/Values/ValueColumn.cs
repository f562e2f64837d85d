using DependenceMonitor.Streaming;
using static DependenceMonitor.Cli.TerminalText;

namespace DependenceMonitor.Cli;

/// <summary>A column of numbers: first surveyed, for its decimal mark and what its dashes mean, then read.</summary>
internal sealed class ValueColumn(Column column, InputRequest request)
{
    private readonly string[] _codes = [.. request.MissingCodes];
    private readonly double[] _codedNumbers =
        [.. request.MissingCodes.Select(code => NumberText.Parse(code, '.')).OfType<double>()];

    private readonly Tally _dashes = new();
    private bool _hasAccountingDash;
    private bool _hasMoney;
    private bool _hasZero;
    private bool _dashIsZero;
    private char _mark;

    public Column Column => column;

    public DecimalSurvey Marks { get; } = new();

    /// <summary>Whether every cell of the survey is sure to be read.</summary>
    public bool AllRead => Marks.AllReadWith(_mark);

    public void Survey(Row row)
    {
        var cell = row[column.Index];
        if (IsCode(cell))
        {
            return;
        }

        Marks.Add(row, column.Index);
        if (NumberText.IsDash(cell))
        {
            _dashes.Add(row.Line);
            _hasAccountingDash |= cell.Length > 1 || row.IsPadded(column.Index);
        }
        else if (cell.ContainsAnyInRange('0', '9'))
        {
            _hasMoney = _hasMoney || NumberText.IsDressedAsMoney(cell);
            _hasZero = _hasZero || !cell.ContainsAnyInRange('1', '9');
        }
    }

    /// <summary>Ends the survey, and says what it made of dashes.</summary>
    public void Decide(Table table, IReadOnlyList<ValueColumn> all, Action<string> note)
    {
        _mark = request.DecimalMark ?? DecimalMarks.Decide(table, column, Marks, all.Select(other => other.Marks));

        // No price is zero, and a column that writes its zeros as 0 means something else by a dash.
        var mayBeZero = request.TransformOf(null) == Transform.None && (_hasAccountingDash || !_hasZero);
        _dashIsZero = request.DashIsZero ?? (mayBeZero && _dashes.Count > 0
            && (all.Any(other => other._hasAccountingDash) || (all.Any(other => other._hasMoney) && NearsZero(table))));
        if (_dashes.Count > 0 && request.DashIsZero is null && mayBeZero)
        {
            var place = $"{table.Name}, column {Quote(column.Name)}";
            var cells = $"{Count(_dashes.Count, "cell")} (first on line {_dashes.Line})";
            note(_dashIsZero
                ? $"{place}: a dash is read as zero, as in accounts, in {cells}. If it is a gap, pass --dash missing."
                : $"Warning: {place}: a dash is read as missing in {cells}. If it is zero, pass --dash zero.");
        }
    }

    /// <summary>The row's number; NaN if it is missing, and null if the cell is bad.</summary>
    public double? Read(Row row)
    {
        var cell = row[column.Index];
        return IsCode(cell) ? double.NaN
            : NumberText.IsGap(cell) ? (_dashIsZero && NumberText.IsDash(cell) ? 0 : double.NaN)
            : NumberText.Parse(cell, row.IsNumber(column.Index) ? '.' : _mark) is not { } number ? null
            : _codedNumbers.Length > 0 && _codedNumbers.Contains(number) ? double.NaN
            : number;
    }

    /// <summary>What a bad cell should have been, to end a sentence with.</summary>
    public string Expected(Row row) => CellKinds.Of(row[column.Index]) == CellKind.Number
        ? $"a number with a decimal {(_mark == '.' || row.IsNumber(column.Index) ? "point" : "comma")}"
        : "a number";

    // Prices have currency signs too, but amounts spread down towards zero.
    private bool NearsZero(Table table) =>
        table.Cells(column).Select(cell => NumberText.Parse(cell, _mark)).ToList() is var values
        && 5 * values.Min() < values.Max();

    private bool IsCode(ReadOnlySpan<char> cell)
    {
        foreach (var code in _codes)
        {
            if (cell.Equals(code, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
