namespace DependenceMonitor.Cli;

/// <summary>A column of values that is asked for: by name, or by its option if nothing else could be meant.</summary>
internal readonly record struct Wanted(string? Name, string Option);

/// <summary>Finds the columns of values that the user named, and those that need no naming.</summary>
internal static class ColumnChoice
{
    /// <summary>
    /// The columns of values. Where one has no name, it is the one named as its option, or the only one left.
    /// </summary>
    public static Column[] Values(Table table, IReadOnlyList<Wanted> wanted, Func<Column, bool> isTaken)
    {
        var found = wanted.Select(value => Named(table, value)).ToList();
        var open = wanted.Where((_, index) => found[index] is null).Select(value => value.Option).ToList();
        var spare = table.Columns.Except(found).OfType<Column>()
            .Where(column => column.Kind == CellKind.Number && !isTaken(column)).ToList();
        if (spare.Count > open.Count)
        {
            spare.RemoveAll(column => NumbersRows(table, column));
        }

        if (open.Count > 0 && spare.Count != open.Count)
        {
            var series = spare.Count == 1 && table.Columns.Any(column => column.Kind == CellKind.Text)
                ? " If a column names the series of each row, pass it as --series-column."
                : "";
            throw new UsageException(
                $"{table.Name}: say what to read with {string.Join(" and ", open)}. {table.Listing}{series}");
        }

        var rest = new Queue<Column>(spare);
        return [.. found.Select(column => column ?? rest.Dequeue())];
    }

    /// <summary>Every column of values. One that starts empty counts, since a series may start late.</summary>
    public static Column[] All(Table table, Func<Column, bool> isTaken) =>
    [
        .. table.Columns.Where(column => !isTaken(column) && column.Kind switch
        {
            CellKind.Missing => column.Headings.Count > 0,
            CellKind.Text =>
                table.Cells(column).All(cell => NumberText.IsGap(cell) || CellKinds.Of(cell) == CellKind.Number),
            _ => column.Kind == CellKind.Number && !NumbersRows(table, column),
        }),
    ];

    /// <summary>The column that the user named, or else the one that is headed as the option is called.</summary>
    public static Column? Named(Table table, Wanted value) => value.Name is not null
        ? table.Find(value.Name, value.Option, CellKind.Number)
        : table.Matching(value.Option.TrimStart('-').Split('-')[0]) is [var only] ? only : null;

    // Row names skip numbers where rows were filtered out, and only they go without a heading under a header.
    private static bool NumbersRows(Table table, Column column)
    {
        if (!column.IsCalledCounter)
        {
            return false;
        }

        var numbers = Array.ConvertAll([.. table.Cells(column)], cell => NumberText.Parse(cell, '.') ?? double.NaN);
        return Enumerable.Range(0, numbers.Length).All(row => row == 0 || numbers[row] - numbers[row - 1] == 1)
            || (column is { Index: 0, Headings: [] } && table.Columns.Skip(1).All(other => other.Headings.Count > 0)
                && numbers.Distinct().Count() == numbers.Length && numbers.All(number => number % 1 == 0));
    }
}
