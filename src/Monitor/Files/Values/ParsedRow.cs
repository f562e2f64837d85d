namespace DependenceMonitor.Cli;

/// <summary>A time as it is written.</summary>
/// <param name="Ticks">The time in UTC; without an offset, the written clock; or a counter's place.</param>
/// <param name="Offset">The ticks by which the written clock is ahead of UTC; null if the file does not say.</param>
internal readonly record struct Stamp(long Ticks, long? Offset)
{
    public long Written => Ticks + (Offset ?? 0);
}

/// <summary>What the cells beside a row's values say for its being a total.</summary>
internal enum TotalSign : byte
{
    None,

    /// <summary>A cell that most rows fill is empty, or is not the time that it should be.</summary>
    Blank,

    /// <summary>No cell says what the row is about.</summary>
    Nameless,

    /// <summary>A cell has a word such as "total".</summary>
    Label,

    /// <summary>It has the time and the id of a series' value, so it is data even if it is a sum.</summary>
    Series,
}

/// <summary>A row whose cells have been read, before it is known whether it is data and where it belongs.</summary>
/// <param name="Line">Where it stands in the file.</param>
/// <param name="Stamp">Its time; null if that is missing or the table has none.</param>
/// <param name="Id">Its pair or series, if a column gives one.</param>
/// <param name="Values">Its numbers, with NaN for those that are missing.</param>
internal readonly record struct ParsedRow(long Line, Stamp? Stamp, string? Id, double[] Values)
{
    /// <summary>What is wrong with a bad row, starting with its place.</summary>
    public string? Fault { get; init; }

    /// <summary>Whether the fault is in how the row splits into cells, and not in one cell.</summary>
    public bool IsMisshapen { get; init; }

    public TotalSign Sign { get; init; }

    /// <inheritdoc cref="DataRow.Name"/>
    public ulong Name { get; init; }
}
