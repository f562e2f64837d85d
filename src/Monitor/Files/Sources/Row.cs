namespace DependenceMonitor.Cli;

/// <summary>The cells of one row as trimmed text. A reader fills the same object again for each row.</summary>
internal sealed class Row
{
    private Slot[] _cells = new Slot[8];
    private char[] _text = new char[128];

    /// <summary>The line of the file, or the row of the sheet, where the row starts.</summary>
    public long Line { get; private set; }

    /// <summary>The line where it ends, which is later if a cell has line breaks.</summary>
    public long LastLine => Line + _text.AsSpan(0, Characters).Count('\n');

    public int Count { get; private set; }

    /// <summary>The count of cells up to the last one that is not empty.</summary>
    public int Width { get; private set; }

    /// <summary>The length of all cells together.</summary>
    public int Characters { get; private set; }

    /// <summary>Why the row cannot be trusted as a whole, in a phrase; null if it can.</summary>
    public string? Fault { get; set; }

    public bool IsBlank => Width == 0 && Fault is null;

    public IEnumerable<string> Cells => Enumerable.Range(0, Width).Select(column => this[column].ToString());

    /// <summary>A cell's text; empty past the row's end.</summary>
    public ReadOnlySpan<char> this[int column] =>
        column < Count ? _text.AsSpan(_cells[column].Start, _cells[column].Length) : [];

    /// <summary>
    /// Whether the file itself marks the cell as a number, so that its point is surely a decimal point.
    /// </summary>
    public bool IsNumber(int column) => column < Count && _cells[column].IsNumber;

    /// <summary>Whether the cell had spaces after it, as a spreadsheet's accounting format leaves them.</summary>
    public bool IsPadded(int column) => column < Count && _cells[column].IsPadded;

    public void Start(long line) => (Line, Count, Width, Characters, Fault) = (line, 0, 0, 0, null);

    public void Add(ReadOnlySpan<char> cell, bool isNumber = false)
    {
        if (Count == _cells.Length)
        {
            Array.Resize(ref _cells, (2 * Count) + 1);
        }

        Set(Count++, cell, isNumber);
    }

    public void Set(int column, ReadOnlySpan<char> cell, bool isNumber)
    {
        var isPadded = cell is [.., ' '];
        cell = Trim(cell);
        if (Characters + cell.Length > _text.Length)
        {
            Array.Resize(ref _text, 2 * (Characters + cell.Length));
        }

        cell.CopyTo(_text.AsSpan(Characters));
        _cells[column] = new(Characters, cell.Length, isNumber, isPadded);
        Characters += cell.Length;
        Width = cell.IsEmpty ? Width : Math.Max(Width, column + 1);
    }

    /// <summary>A copy that later rows leave alone, with so many empty cells put before the first.</summary>
    public Row Copy(int shift = 0)
    {
        var copy = new Row { Line = Line, Fault = Fault, Width = Width + shift, Characters = Characters };
        copy._text = _text[..Characters];
        (copy._cells, copy.Count) = (new Slot[shift + Count], shift + Count);
        Array.Copy(_cells, 0, copy._cells, shift, Count);
        return copy;
    }

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        if (cell is [> '\u2000', ..] or [.., > '\u2000'])
        {
            // Text copied from web pages brings zero-width spaces and direction marks along.
            cell = cell.Trim("\u200B\u200E\u200F\u2060\uFEFF").Trim();
        }

        // ="0012" is how exports stop a spreadsheet from reformatting a cell.
        return cell is ['=', '"', .. var inner, '"'] ? inner : cell;
    }

    private readonly record struct Slot(int Start, int Length, bool IsNumber, bool IsPadded);
}
