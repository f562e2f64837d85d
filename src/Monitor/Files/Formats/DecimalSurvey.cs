namespace DependenceMonitor.Cli;

/// <summary>Gathers what a column's cells say about its decimal mark.</summary>
internal sealed class DecimalSurvey
{
    private readonly Tally _point = new();
    private readonly Tally _comma = new();
    private bool _unreadable;

    /// <summary>Cells such as 1,234, which are a different number under each mark.</summary>
    public Tally Ambiguous { get; } = new();

    /// <summary>Whether an ambiguous cell is written with a comma rather than a point.</summary>
    public bool HasAmbiguousComma { get; private set; }

    /// <summary>The mark that most of the telling cells have; null if no cell tells.</summary>
    public char? Mark => _point.Count + _comma.Count == 0 ? null : _point.Count >= _comma.Count ? '.' : ',';

    /// <summary>Cells of both kinds, if there are too many of each for one kind to be slips.</summary>
    public string? Conflict => Tally.Conflict(_point, "has a decimal point", _comma, "a decimal comma");

    public void Add(Row row, int column)
    {
        // This is the commonest cell by far. Unless its point could be a thousands mark, it has only one reading.
        var cell = row[column];
        if (!NumberText.IsBare(cell) || cell is [.., '.', _, _, _])
        {
            AddBothReadings(row, column);
        }
        else if (!row.IsNumber(column) && cell.Contains('.'))
        {
            _point.Add(row.Line, cell);
        }
    }

    /// <summary>Whether every cell is a number under the mark.</summary>
    public bool AllReadWith(char mark) => !_unreadable && (mark == '.' ? _comma : _point).Count == 0;

    private void AddBothReadings(Row row, int column)
    {
        var cell = row[column];
        if (row.IsNumber(column) || NumberText.IsGap(cell))
        {
            _unreadable |= row.IsNumber(column) && NumberText.Parse(cell, '.') is null;
            return;
        }

        var (point, comma) = (NumberText.Parse(cell, '.'), NumberText.Parse(cell, ','));
        if (point != comma)
        {
            (comma is null ? _point : point is null ? _comma : Ambiguous).Add(row.Line, cell);
            HasAmbiguousComma |= point is not null && comma is not null && cell.Contains(',');
        }

        _unreadable |= point is null && comma is null;
    }
}
