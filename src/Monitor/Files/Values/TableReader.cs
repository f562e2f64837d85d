using static DependenceMonitor.Cli.TerminalText;

namespace DependenceMonitor.Cli;

/// <summary>
/// Reads one part of a table. A first pass decides each column's format, and a second finds totals and bad cells, so
/// that a file is refused before it has given a single row. Unless the table is large, the rows are then in memory.
/// </summary>
internal sealed class TableReader
{
    private readonly InputRequest _request;
    private readonly RowParser _parser;
    private readonly RowLabels _labels;
    private readonly HeldRows? _held;

    public TableReader(Table table, TablePart part, InputRequest request, Action<string> note)
    {
        (Table, Part, _request) = (table, part, request);
        _parser = new RowParser(table, part, request);
        _labels = new RowLabels(table, part.Values.Select(value => value.Column));
        var totals = new Tally();
        foreach (var row in Rows(totals, note))
        {
            RowCount++;
            _parser.Survey(row);
        }

        _parser.Decide(note);
        Time = _parser.Time;
        if (RowCount * (part.Values.Count + InputLimits.CellsForRow) <= InputLimits.HeldCells || part.HasOwnDates)
        {
            _held = new(Parse(), (int)RowCount, part.Values.Count);
            if (!request.KeepTotals)
            {
                Totals.Remove(_held, totals);
            }
        }

        if (totals.Count > 0)
        {
            note($"{table.Name}: left out {Count(totals.Count, "total")} of other rows ({totals.Lines}). If they are "
                + "data, pass --keep-totals.");
        }

        var lacksTimes = Time?.Count < RowCount;
        var needsLook = !_parser.AllRead || lacksTimes || request.MatchesByTime || _labels.HasMetLabel;
        Ids = _held is not null || needsLook ? Inspect(note) : _parser.Ids;
    }

    public Table Table { get; }

    public TablePart Part { get; }

    /// <summary>What messages call this part of the table.</summary>
    public string Name => Part.HasOwnDates ? $"{Table.Name}, column {Quote(Part.Values[0].Column.Name)}" : Table.Name;

    public TimeColumn? Time { get; private set; }

    /// <summary>The rows of data, usable or not.</summary>
    public long RowCount { get; }

    /// <summary>The pairs or series that the id column names.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>The usable rows in time order. The notes on skipped rows come last.</summary>
    public IEnumerable<DataRow> Read(Action<string> note)
    {
        var rows = Time is null
            ? Usable(note).Select(row => new DataRow(row.Line, row.Line, null, row.Id, row.Values) { Name = row.Name })
            : new RowOrder(Table.Name, Time, _request, note).Sort(Usable(note), _held?.Count);
        rows = _request.SkipRepeatedRows ? Copies.WithoutRepeats(rows, Name, _request, note) : rows;
        return _request.SkipCarried ? Copies.WithoutCarried(rows, Name, _request, note) : rows;
    }

    private IEnumerable<Row> Rows(Tally totals, Action<string> note) => Table.Read(note).Where(row =>
    {
        if (_request.SkipLines.Count > 0 && IsSkipped(row.Line))
        {
            return false;
        }

        var isTotal = !_request.KeepTotals && _labels.IsPlainTotal(row);
        if (isTotal)
        {
            totals.Add(row.Line);
        }

        return !isTotal;
    });

    // A file that is still being written is read as far as the survey came.
    private IEnumerable<ParsedRow> Parse()
    {
        var count = 0L;
        return Rows(new Tally(), _ => { }).TakeWhile(_ => count++ < RowCount)
            .Select(row => _parser.Parse(row, _labels.SignOf(row)) with { Name = _labels.NameOf(row) });
    }

    /// <summary>Refuses bad rows and warns of odd ones. Gives the ids that the good ones have.</summary>
    private List<string> Inspect(Action<string> note)
    {
        var (bad, timeless, labelled, ids) = (new Tally(), new Tally(), new Tally(), new HashSet<string>());
        var isMisshapen = false;
        foreach (var row in _held ?? Parse())
        {
            if (row.Fault is not null)
            {
                isMisshapen |= bad.Count == 0 && row.IsMisshapen;
                bad.Add(row.Line, row.Fault);
                continue;
            }

            if (row.Id is not null)
            {
                ids.Add(row.Id);
            }

            if (!IsWanted(row))
            {
                continue;
            }

            if (row.Stamp is { } stamp && (_request.MatchesByTime || Part.HasOwnDates) && Time!.HasDates)
            {
                Time.Describe(Table.Name, row.Id, stamp);
            }

            // One last row with neither a time nor a name is a summary, not a record that lacks its time.
            var isLast = row.Sign == TotalSign.Nameless && row.Line == _held?[^1].Line;
            if ((row.Sign == TotalSign.Label || (row.Sign == TotalSign.Nameless && Time is null)) && HasValues(row))
            {
                labelled.Add(row.Line);
            }

            if (row.Stamp is null && HasValues(row) && !(isLast && timeless.Count == 0))
            {
                timeless.Add(row.Line);
            }
        }

        if (bad.Count > 0 && !_request.SkipBadRows)
        {
            throw new UsageException($"{Table.Name} {bad.Text}. {Cure(bad, isMisshapen)}");
        }

        if (Time is not null && timeless.Count > 0 && _request.TimeIsOptional && !Part.HasOwnDates)
        {
            note($"{Table.Name}: column {Quote(Time.Column.Name)} has no time in {Count(timeless.Count, "row")} "
                + $"({timeless.Lines}). None is needed here, so all rows are taken, in file order.");
            Time = null;
        }

        if (labelled.Count > 0 && labelled.Count * 4 < RowCount && !_request.KeepTotals)
        {
            note($"Warning: {Table.Name} {labelled.Lines}: labelled as a total, or not at all, but not the sum of "
                + "other rows, so read as data. To leave rows out, pass --skip-lines.");
        }

        return [.. _parser.Ids.Where(ids.Contains)];
    }

    // Rows that fail for one reason have something in common, such as their size, so skipping many would bias the rest.
    private string Cure(Tally bad, bool isMisshapen) => bad.Count > Math.Max(3, RowCount / 20)
        ? $"{bad.Count:N0} of {RowCount:N0} rows are bad, and skipping so many could bias the result. Fix them"
            + (bad.Text.EndsWith("a number", StringComparison.Ordinal) ? ", or see --missing-codes." : ".")
        : $"Fix the {(isMisshapen ? "row" : "cell")}, or pass --skip-bad-rows.";

    private bool IsSkipped(long line) => _request.SkipLines.Any(run => line >= run.First && line <= run.Last);

    private bool IsWanted(ParsedRow row) => row.Id is null || _request.Ids?.Contains(row.Id) != false;

    private bool HasValues(ParsedRow row) => _request.IsEnough(row.Values);

    private IEnumerable<ParsedRow> Usable(Action<string> note)
    {
        var (skipped, codes) = (new SkippedRows(), Part.Values.Select(_ => new MissingCodes()).ToArray());
        var any = false;
        foreach (var row in _held ?? Parse())
        {
            // Beside a longer series, the rows of one with its own dates are empty.
            if (row.Fault is null && (!IsWanted(row) || (Part.HasOwnDates && row.Stamp is null && !HasValues(row))))
            {
                continue;
            }

            var lacking = !HasValues(row) ? Part.Values[Array.FindIndex(row.Values, double.IsNaN)].Column
                : Time is not null && row.Stamp is null ? Time.Column
                : row.Id is null ? Part.Id
                : null;
            if (!skipped.Takes(row, lacking))
            {
                for (var index = 0; index < codes.Length; index++)
                {
                    codes[index].Add(row.Line, row.Values[index]);
                }

                any = true;
                yield return row;
            }
        }

        var phrase = skipped.ToString();
        if (!any)
        {
            throw new UsageException(
                $"{Table.Name} has no usable rows{(phrase.Length > 0 ? $", only {phrase}" : "")}.");
        }

        if (phrase.Length > 0)
        {
            var cure = Time is not null && skipped.Lacked(Time.Column) && !_request.MatchesByTime && !Part.HasOwnDates
                ? " To keep rows without a time, name another column with --time, or none if the oldest row is first."
                : "";
            note($"{Table.Name}: skipped {phrase}.{cure}");
        }

        TableWarnings.OfCodes(this, codes, note);
    }
}
