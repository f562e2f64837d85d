namespace DependenceMonitor.Cli;

/// <summary>
/// The values in one file, or in two joined on time. Every command reads files through this. Opening it checks the
/// whole input; faults are <see cref="UsageException"/>s that name the place, the cause and the cure.
/// </summary>
internal sealed class DataSet : IDisposable
{
    private readonly InputRequest _request;
    private readonly Action<string> _note;
    private readonly List<TableReader> _tables = [];

    private DataSet(InputRequest request, Action<string> note) => (_request, _note) = (request, note);

    /// <summary>
    /// The names of the values, as the user typed them, so that how a file spells them changes no output.
    /// </summary>
    public IReadOnlyList<string> Names { get; private set; } = [];

    /// <summary>The names as a pair's id: <c>DAX/CAC</c>.</summary>
    public string PairId => string.Join('/', Names);

    /// <summary>What messages call the input.</summary>
    public string Source => string.Join(" and ", _tables.Select(table => table.Table.Name));

    public bool HasTimes => _tables[0].Time?.HasDates == true;

    /// <summary>Whether every time is a midnight, UTC.</summary>
    public bool IsDaily => _tables[0].Time?.IsDaily == true;

    /// <summary>Whether a column of times or counts orders the rows.</summary>
    public bool IsOrdered => _tables[0].Time is not null;

    /// <summary>The pairs or series that the id column names.</summary>
    public IReadOnlyCollection<string> Ids => _tables[0].Ids;

    /// <summary>
    /// Opens the request's files, which it then owns. Notes on what was skipped or assumed go to
    /// <paramref name="note"/>.
    /// </summary>
    public static DataSet Open(InputRequest request, Action<string> note)
    {
        var data = new DataSet(request, note);
        try
        {
            data.Survey();
            return data;
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The usable rows in time order, or in file order without times. The notes on skipped rows come last.
    /// </summary>
    public IEnumerable<DataRow> Rows() =>
        _tables is [var left, var right] ? TimeJoin.Read(left, right, _note) : _tables[0].Read(_note);

    /// <summary>The same rows, with a progress bar of this label.</summary>
    public IEnumerable<DataRow> Rows(string label)
    {
        using var progress = new ProgressBar(label, _tables.Min(table => table.RowCount));
        foreach (var row in Rows())
        {
            progress.Advance();
            yield return row;
        }
    }

    public void Dispose()
    {
        foreach (var file in _request.Files)
        {
            file.Dispose();
        }
    }

    private static string NameOf(Column column, (string? Name, string? Option) value) =>
        value.Name ?? (value.Option?[2..] is { } letter && column.Match(letter) > 0 ? letter : column.Name);

    private void Survey()
    {
        (string? Name, string Option)[] values = _request.AllColumns || _request.Columns.Count > 0
            ? [.. _request.Columns.Select(name => ((string?)name, "the list of columns"))]
            : _request.OneValue ? [(_request.X, "--value-column")] : [(_request.X, "--x"), (_request.Y, "--y")];
        if (_request.Files is [var left, var right])
        {
            if (values.Length != 2 || _request.IdColumn is not null)
            {
                throw new UsageException(
                    "Two files make one pair, --x from the first and --y from the second. Put more in one file.");
            }

            _tables.AddRange([OpenTable(left, values[..1]), OpenTable(right, values[1..])]);
            CheckJoin();
        }
        else
        {
            _tables.Add(OpenTable(_request.Files[0], values));
        }

        var columns = _tables.SelectMany(table => table.Values);
        Names = [.. columns.Select((column, index) => NameOf(column, values.ElementAtOrDefault(index)))];
        if (_tables.Count == 2 && Names[0].Equals(Names[1], StringComparison.OrdinalIgnoreCase))
        {
            Names = [.. _request.Files.Select(file => Path.GetFileName(file.Name).Split('.')[0])];
        }
    }

    private TableReader OpenTable(InputFile file, (string? Name, string Option)[] values)
    {
        try
        {
            string[] wanted = [.. values.Select(value => value.Name).Append(_request.IdColumn).OfType<string>()];
            var table = new TableOpener(file, _request, wanted).Open(_note);
            var reader = new TableReader(table, _request, values, _note);
            TableWarnings.Give(file, reader, _request, _note);
            return reader;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw new UsageException(
                $"{file.Name} is damaged or cut short: {TerminalText.Safe(error.Message)} Fetch or export it again.",
                error);
        }
    }

    private void CheckJoin()
    {
        if (_tables.Find(table => table.Time is null) is { Table: var timeless })
        {
            throw new UsageException(
                $"{timeless.Name} has no time column to join on. Name it with --time. {timeless.Listing}");
        }

        if (_tables[0].Time!.HasDates != _tables[1].Time!.HasDates)
        {
            throw new UsageException($"Of {Source}, only one has dates, so they cannot be joined. See --date-format.");
        }
    }
}
