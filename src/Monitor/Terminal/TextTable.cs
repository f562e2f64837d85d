using Spectre.Console;

namespace DependenceMonitor.Cli;

/// <summary>
/// A table for people: ruled on a terminal, plain aligned text when piped. Cells are only ever text, never markup.
/// Columns of numbers are aligned to the right.
/// </summary>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<string[]> _rows = [[.. headings.Select(TerminalText.Safe)]];

    public TextTable Add(params string[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, headings.Length);
        _rows.Add([.. cells.Select(TerminalText.Safe)]);
        return this;
    }

    /// <summary>Writes the table to standard output.</summary>
    public void Print()
    {
        if (!Terminal.IsInteractive)
        {
            Terminal.WriteLine(ToString());
            return;
        }

        var table = new Spectre.Console.Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        for (var column = 0; column < headings.Length; column++)
        {
            var heading = new Text(_rows[0][column], new Style(decoration: Decoration.Bold));
            table.AddColumn(
                new TableColumn(heading) { Alignment = HoldsNumbers(column) ? Justify.Right : Justify.Left });
        }

        foreach (var row in _rows.Skip(1))
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        var console = AnsiConsole.Create(
            new AnsiConsoleSettings { Ansi = Terminal.UsesColor ? AnsiSupport.Detect : AnsiSupport.No });
        Terminal.WithoutStatus(() => console.Write(table));
    }

    /// <summary>The table as plain text, without a final line break.</summary>
    public override string ToString()
    {
        var columns = headings
            .Select((_, column) => (Width: _rows.Max(row => row[column].Length), Right: HoldsNumbers(column)))
            .ToArray();
        string Pad(string cell, int column) =>
            columns[column].Right ? cell.PadLeft(columns[column].Width) : cell.PadRight(columns[column].Width);
        return string.Join(Environment.NewLine, _rows.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd()));
    }

    private bool HoldsNumbers(int column) =>
        _rows.Skip(1).All(row => row[column].All(letter => char.IsAsciiDigit(letter) || "+-.,%<> e".Contains(letter)));
}
