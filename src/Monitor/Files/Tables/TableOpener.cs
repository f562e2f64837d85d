using System.Text.Json;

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

        if (ParquetRows.Holds(file))
        {
            var parquet = new ParquetRows(file);
            return TableOf(parquet.Names(), SampleOf(parquet.Read()), parquet.Read);
        }

        if (IsJsonDocument())
        {
            return OpenJsonDocument(note);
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
            ['<', '!' or '?', ..] or ['<', 'h' or 'H', 't' or 'T', ..] => throw new UsageException(
                $"{file.Name} is HTML or XML, not a table. Download it again, or save it as CSV or xlsx."),
            ['{', ..] => OpenJson(json => json.Read(Lines())),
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

    // Tables are counted from the top, whichever of them has the wanted columns.
    private TableLayout LayoutOf(IEnumerable<Row> rows) =>
        TableLayout.Of(SampleOf(rows), request.TableNumber > 1 ? [] : wanted, request.HeaderRow);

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
                layouts.Add((delimiter, LayoutOf(Rows(delimiter))));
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

    private bool IsJsonDocument()
    {
        using var text = TextDecoding.Open(file, request.Encoding);
        if (char.IsLetterOrDigit((char)text.Peek()))
        {
            return false;
        }

        var block = new char[InputLimits.LineCharacters];
        return RecordArray.StartsDocument(block.AsSpan(0, text.ReadBlock(block)).Trim());
    }

    private Table OpenJsonDocument(Action<string> note)
    {
        var array = RecordArray.Find(file.Name, TextDecoding.Open(file, request.Encoding));
        if (array.Path.Length > 0)
        {
            note($"{file.Name}: reading its longest array, {TerminalText.Quote(array.Path)}.");
        }

        return array.Items[0].ValueKind == JsonValueKind.Object
            ? OpenJson(json => json.Read(array.Items))
            : TableOf(file.Name, LayoutOf(array.Cells()), array.Cells) with { ImpliesDecimalPoint = true };
    }

    private Table OpenJson(Func<JsonRows, IEnumerable<Row>> read)
    {
        var json = new JsonRows(file.Name);
        var sample = SampleOf(read(json));
        if (request.AllColumns || wanted.Select(Column.Squeeze).Except(json.Names.Select(Column.Squeeze)).Any())
        {
            // A field may first appear late in the file, as a series does that starts late.
            _ = read(json).LongCount();
        }

        return json.Names.Count == 0
            ? throw new UsageException($"{file.Name} starts as JSON does, but has no object with fields.")
            : TableOf(json.Names, sample, () => read(json));
    }

    /// <summary>A table whose file names its columns, and holds nothing but its rows.</summary>
    private Table TableOf(IReadOnlyList<string> names, List<Row> sample, Func<IEnumerable<Row>> rows)
    {
        var kinds = TableLayout.KindsOf([.. sample.Select(CellKinds.Of)]);
        return new Table
        {
            Name = file.Name,
            Columns = [.. names.Select((name, at) => new Column(at, name, [name], kinds.ElementAtOrDefault(at)))],
            Sample = sample.Count > 0 ? sample : throw new UsageException($"{file.Name} has no rows of data."),
            Read = _ => rows(),
            ImpliesDecimalPoint = true,
        };
    }

    private Table OpenSheet(Action<string> note)
    {
        var workbook = new Workbook(file);
        var sheets = workbook.Sheets();
        var listing = $"Its sheets are: {string.Join(", ", sheets.Select(sheet => TerminalText.Quote(sheet.Name)))}.";
        TableLayout Layout(int index) => LayoutOf(workbook.Read(index));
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

        var body = new TableBody(name, layout, request);
        for (var number = 1; number < request.TableNumber; number++)
        {
            _ = body.Read(rows(), _ => { }).LongCount();
            var start = body.NextTable ?? throw new UsageException(
                $"{name} has {TerminalText.Count(number, "table")}, so there is no --table {request.TableNumber}.");
            var sample = SampleOf(rows().SkipWhile(row => row.Line < start));
            layout = TableLayout.Of(sample, [], null) is { Header: not null } headed ? headed
                : TableLayout.Of([.. layout.HeaderRows, .. sample], [], layout.Header is null ? 0 : null);
            body = new TableBody(name, layout, request);
        }

        return new Table
        {
            Name = name,
            Columns = layout.Columns,
            Sample = layout.Sample,
            Read = note => body.Read(rows(), note),
        };
    }
}
