namespace DependenceMonitor.Cli;

/// <summary>Tells what kind of table a file holds, and in which dialect.</summary>
internal sealed class TableOpener(InputFile file, InputRequest request, IReadOnlyList<string> wanted)
{
    private const int SampleRows = 300;
    private const int SampleCharacters = 2 * InputLimits.LineCharacters;

    // Where two fit equally well the earlier is taken, since it is the less likely to stand inside a cell.
    private const string Delimiters = "\t;|,";

    public Table Open(Action<string> note)
    {
        if (Unpacker.IsWorkbook(file))
        {
            return OpenSheet(note);
        }

        if (request is { Sheet: not null, Files.Count: 1 })
        {
            throw new UsageException($"{file.Name} is not a workbook, so it has no sheets. Leave out --sheet.");
        }

        var lines = Lines();
        var start = new List<string>();
        for (var size = 0; start.Count < SampleRows && size < SampleCharacters && lines.TryRead(out var line);)
        {
            if (!line.IsWhiteSpace())
            {
                start.Add(line.ToString());
                size += line.Length;
            }
        }

        var first = start.FirstOrDefault(line => !JsonRows.IsComment(line))?.Trim();
        return first switch
        {
            null => throw new UsageException($"{file.Name} is empty."),
            "[" or "{" or ['[', '{' or '[', ..] => throw new UsageException(
                $"{file.Name} is one JSON document. Give JSON Lines, one object a line, as `jq -c '.[]'` writes them."),
            ['<', '!' or '?', ..] or ['<', 'h' or 'H', 't' or 'T', ..] => throw new UsageException(
                $"{file.Name} is HTML or XML, not a table. Download it again, or save it as CSV or xlsx."),
            ['{', ..] => OpenJson(),
            _ => OpenDelimited(start),
        };
    }

    private static List<Row> SampleOf(IEnumerable<Row> rows)
    {
        var size = 0L;
        return
        [
            .. rows.Take(SampleRows).TakeWhile(row => (size += row.Characters + row.Count) <= 2 * SampleCharacters)
                .Select(row => row.Copy()),
        ];
    }

    private static char? Declared(string line) =>
        line.Trim(' ', '"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var delimiter, .. var padding]
        && padding.Trim(delimiter, '"').Length == 0 ? delimiter : null;

    private LineReader Lines() => new(file.Name, TextDecoding.Open(file, request.Encoding));

    private Table OpenDelimited(List<string> start)
    {
        var declared = Declared(start[0]);
        IEnumerable<Row> Rows(char delimiter) =>
            new DelimitedRows(file.Name, Lines(), delimiter).Read().Skip(declared is null ? 0 : 1);

        var candidates = (request.Delimiter ?? declared)?.ToString()
            ?? string.Concat(Delimiters.Where(delimiter => start.Any(line => line.Contains(delimiter))));
        var layouts = new List<(char Delimiter, TableLayout Layout)>();
        UsageException? refusal = null;
        foreach (var delimiter in candidates)
        {
            try
            {
                layouts.Add((delimiter, new TableLayout(SampleOf(Rows(delimiter)), wanted, request.HeaderRow)));
            }
            catch (UsageException error)
            {
                // Under a wrong delimiter, quotes can seem to be out of place.
                refusal = error;
            }
        }

        var (chosen, layout) = layouts.OrderByDescending(candidate => candidate.Layout.Score).FirstOrDefault();
        if (layout is null || layout.Columns.Count < 2 || (refusal is not null && !layout.Score.HasValues))
        {
            throw refusal ?? new UsageException(
                $"{file.Name} does not split into columns at commas, semicolons, tabs or bars; it starts "
                + $"{TerminalText.Quote(start[0])}. Give a table of two or more columns, or pass --delimiter.");
        }

        return TableOf(file.Name, layout, () => Rows(chosen)) with { ImpliesDecimalPoint = chosen == ',' };
    }

    private Table OpenJson()
    {
        var json = new JsonRows(file.Name, Lines);
        var sample = SampleOf(json.Read());
        if (request.AllColumns || wanted.Select(Column.Squeeze).Except(json.Names.Select(Column.Squeeze)).Any())
        {
            // A field may first appear late in the file, as a series does that starts late.
            _ = json.Read().LongCount();
        }

        var kinds = TableLayout.KindsOf([.. sample.Select(CellKinds.Of)]);
        Column ColumnOf(string name, int index) => new(index, name, [name], kinds.ElementAtOrDefault(index));
        return json.Names.Count == 0
            ? throw new UsageException($"{file.Name} starts as JSON Lines do, but no line is an object with fields.")
            : new Table
            {
                Name = file.Name,
                Columns = [.. json.Names.Select(ColumnOf)],
                Sample = sample,
                Read = _ => json.Read(),
                ImpliesDecimalPoint = true,
            };
    }

    private Table OpenSheet(Action<string> note)
    {
        var workbook = new Workbook(file);
        var sheets = workbook.Sheets();
        var listing = $"Its sheets are: {string.Join(", ", sheets.Select(sheet => TerminalText.Quote(sheet.Name)))}.";
        TableLayout Layout(int index) => new(SampleOf(workbook.Read(index)), wanted, request.HeaderRow);
        Table Sheet(int index, TableLayout layout) =>
            TableOf($"{file.Name} sheet {TerminalText.Quote(sheets[index].Name)}", layout, () => workbook.Read(index));

        if (request.Sheet is { } name)
        {
            var index =
                sheets.FindIndex(sheet => sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
            index = index < 0 && int.TryParse(name, out var number) ? number - 1 : index;
            return index >= 0 && index < sheets.Count
                ? Sheet(index, Layout(index))
                : throw new UsageException($"{file.Name} has no sheet {TerminalText.Quote(name)}. {listing}");
        }

        var tables = Enumerable.Range(0, sheets.Count)
            .Where(index => sheets[index].IsVisible)
            .Select(index => (Index: index, Layout: Layout(index)))
            .Where(sheet => sheet.Layout.Score.HasValues)
            .Select(sheet => Sheet(sheet.Index, sheet.Layout))
            .ToList();
        var table = tables.Find(sheet => wanted.All(column => sheet.Matching(column).Count > 0))
            ?? tables.FirstOrDefault()
            ?? throw new UsageException($"{file.Name} has no sheet with a table of numbers. {listing}");
        if (tables.Count > 1)
        {
            note($"Reading {table.Name}; pass --sheet for another. {listing}");
        }

        return table;
    }

    private Table TableOf(string name, TableLayout layout, Func<IEnumerable<Row>> rows)
    {
        if (request.HeaderRow > 0 && layout.Header is null)
        {
            throw new UsageException(
                $"{name} has no row at --header-row {request.HeaderRow}, among its first {SampleRows}.");
        }

        if (layout.Sample.Count == 0 || layout.Columns.Count == 0)
        {
            throw new UsageException($"{name} has no rows of data.");
        }

        var body = new TableBody(name, layout);
        return new Table
        {
            Name = name,
            Columns = layout.Columns,
            Sample = layout.Sample,
            Read = note => body.Read(rows(), note),
        };
    }
}
