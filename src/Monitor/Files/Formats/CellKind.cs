namespace DependenceMonitor.Cli;

/// <summary>What a cell, or most cells of a column, look like before any format is decided.</summary>
internal enum CellKind
{
    Missing,
    Text,
    Number,
    Date,
}

internal static class CellKinds
{
    public static CellKind Of(ReadOnlySpan<char> cell) =>
        NumberText.IsMissing(cell) ? CellKind.Missing
        : !cell.ContainsAnyInRange('0', '9') ? CellKind.Text
        : (NumberText.Parse(cell, '.') ?? NumberText.Parse(cell, ',')) is not null ? CellKind.Number
        : TimeText.Of(cell).IsDate ? CellKind.Date
        : CellKind.Text;

    public static CellKind[] Of(Row row) => [.. row.Cells.Select(cell => Of(cell))];

    public static bool IsValue(this CellKind kind) => kind is CellKind.Number or CellKind.Date;
}
