using System.CommandLine;
using System.Reactive.Linq;
using System.Text;
using System.Text.Json;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli.Tests;

public class ReplayTests
{
    private static readonly WorkerSettings Quick = new() { Defaults = new() { Window = 50, Hop = 25, Refit = false } };

    [Fact]
    public void Many_pairs_give_what_each_gives_alone_in_the_same_order_on_any_number_of_threads()
    {
        // More rows than one batch holds, so that pairs go on from one batch to the next.
        var settings = Quick with { Defaults = Quick.Defaults with { Hop = 500 } };
        var pairs = Enumerable.Range(0, 7)
            .Select(seed => SimulatedRows.Of(seed).Take(ParallelOperator.BatchSize / 6).ToList()).ToList();
        var text = "time,pair,x,y\n" + string.Concat(
            pairs.SelectMany((rows, pair) => rows.Select(row => $"{row.Time:O},P{pair},{row.X},{row.Y}\n")));
        var (events, _) = Run(text, "--pair-column pair", settings, threads: 1);
        Assert.Equal(Json(events), Json(Run(text, "--pair-column pair", settings, threads: 4).Events));
        Assert.Equal(events.OrderBy(item => item.Time), events);
        Assert.Contains(events, item => item is Alert);
        Assert.Equal(
            SimulatedRows.EventsOf("P3", settings.Defaults, pairs[3]), Json(events.Where(item => item.Pair == "P3")));
    }

    [Theory]
    [InlineData(true, "--basket all")]
    [InlineData(true, "--pairs A/B,B/C")]
    [InlineData(false, "--series-column series")]
    [InlineData(false, "--series-column series --value-column value --basket A,B,C")]
    public void Long_and_wide_tables_give_the_pairs_of_the_times_that_both_series_have(bool wide, string options)
    {
        var rows = SimulatedRows.Of(1).Take(150)
            .Select((row, day) => row with { Time = SimulatedRows.Start.AddDays(day) }).ToList();
        bool HasC(Observation row) => row.Time!.Value.Day != 5;
        var text = wide
            ? "date,A,B,C\n" + string.Concat(
                rows.Select(row => $"{row.Time:yyyy-MM-dd},{row.X},{row.Y},{(HasC(row) ? -row.X : "")}\n"))
            : "date,series,value\n" + string.Concat(
                rows.Select(row => $"{row.Time:yyyy-MM-dd},A,{row.X}\n{row.Time:yyyy-MM-dd},B,{row.Y}\n"))
                + string.Concat(rows.Where(HasC).Select(row => $"{row.Time:yyyy-MM-dd},C,{-row.X}\n"));
        var (events, _) = Run(text, options);
        Assert.Equal(
            SimulatedRows.EventsOf("A/B", Quick.Defaults, rows), Json(events.Where(item => item.Pair == "A/B")));
        Assert.Equal(
            SimulatedRows.EventsOf(
                "B/C", Quick.Defaults, rows.Where(HasC).Select(row => row with { X = row.Y, Y = -row.X })),
            Json(events.Where(item => item.Pair == "B/C")));
    }

    [Fact]
    public void A_wide_table_without_dates_is_matched_row_by_row()
    {
        var text = File.ReadAllText(Repository.PathOf("data/eustockmarkets.csv"));
        var basket = Run(text, "--basket all").Events;
        Assert.Equal(6, basket.DistinctBy(item => item.Pair).Count());
        Assert.Equal(Json(Run(text, "--x SMI --y FTSE").Events), Json(basket.Where(item => item.Pair == "SMI/FTSE")));
    }

    [Fact]
    public void The_pairs_and_the_alignment_of_the_settings_file_apply()
    {
        var rows = SimulatedRows.Of(1).Take(400).ToList();
        var entry =
            new PairEntry
            {
                Id = "mine",
                X = "A",
                Y = "B",
                Alignment = new() { Interval = TimeSpan.FromMinutes(2) },
                Settings = Quick.Defaults
            };
        var text = "time,A,B,C\n" + string.Concat(rows.Select(row => $"{row.Time:O},{row.X},{row.Y},1\n"));
        Assert.Equal(
            SimulatedRows.EventsOf(
                "mine", Quick.Defaults, rows.Chunk(2).Select(two => two[1] with { Time = two[0].Time })),
            Json(Run(text, "", new WorkerSettings { Pairs = [entry] }).Events));
    }

    [Fact]
    public void Values_that_alignment_merges_are_noted() => Assert.Contains(
        "Merged 2 values with another of the same series and time (first on line 3)",
        Run("date,A,B\n2024-01-01,1,2\n2024-01-01,3,4", "--basket all").Notes);

    [Fact]
    public void Prices_get_a_warning_and_returns_and_sorted_claims_do_not()
    {
        var prices = File.ReadAllText(Repository.PathOf("tests/data/inputs/clean.csv"));
        var returns = Quick with { Defaults = Quick.Defaults with { Transform = Transform.LogReturn } };
        Assert.Contains("Pass --transform log-return", Run(prices, "").Notes);
        Assert.DoesNotContain("Warning", Run(prices, "", returns).Notes);
        Assert.DoesNotContain("Warning", Run(File.ReadAllText(Repository.PathOf("data/loss-alae.csv")), "").Notes);
    }

    [Fact]
    public void A_rejected_price_and_a_window_that_never_fills_are_noted()
    {
        var (_, notes) =
            Run("x,y\n1,2\n0,3\n2,4", "", new WorkerSettings { Defaults = new() { Transform = Transform.LogReturn } });
        Assert.Contains("rejected 1 observation, as the worker would. The first, on line 3: x = 0", notes);
        Assert.Contains("never filled (1 of 500). Pass a smaller --window", notes);
    }

    [Theory]
    [InlineData("--pairs A", "is not two different series")]
    [InlineData("--basket A", "a basket needs 2")]
    [InlineData("--basket all --x A", "Leave out")]
    [InlineData("--pair A --pair-column s", "has no pair \"A\"")]
    [InlineData("--series-column s --value-column A --pairs P/R", "has no series \"R\". Its series are: \"P\", \"Q\".")]
    public void Options_that_make_no_pairs_are_refused(string options, string cause) => Assert.Contains(
        cause,
        Assert.Throws<UsageException>(() => Run("date,s,A,B\n2024-01-01,P,1,2\n2024-01-02,Q,3,4", options)).Message);

    [Fact]
    public void A_table_too_large_to_hold_knows_its_pairs_and_its_repeated_times()
    {
        var rows = (int)InputLimits.HeldCells / InputLimits.CellsForRow / 2;
        var text = "time,pair,x,y\n" + string.Concat(SimulatedRows.Of(1).Take(rows).Select(
            (row, i) => $"{1_600_000_000 + i},B,{row.X},{row.Y}\n{1_600_000_000 + i},A,{row.Y},{row.X}\n"));
        var settings = Quick with { Defaults = Quick.Defaults with { Hop = rows - 50 } };

        var last = Run(text, "--pair-column pair --pair A", settings).Events.OfType<Snapshot>().Last();

        Assert.Equal(("A", DateTimeOffset.FromUnixTimeSeconds(1_600_000_000 + rows - 1)), (last.Pair, last.Time));
        Assert.Contains(
            "Its pairs are: \"B\", \"A\".",
            Assert.Throws<UsageException>(() => Run(text, "--pair-column pair --pair C")).Message);
    }

    [Fact]
    public void Every_format_holds_the_same_events()
    {
        var events =
            Run("pair,x,y\n" + string.Concat(
                SimulatedRows.Of(1).Take(80).Select(row => $"=A1,{row.X},{row.Y}\n")), "--pair-column pair").Events;
        string[] ArrayOf(IEnumerable<PairEvent> items) =>
            [.. JsonElement.Parse(string.Concat(Lines(items, OutputFormat.Json)))
            .EnumerateArray().Select(item => item.GetRawText())];
        Assert.Equal(Lines(events, OutputFormat.Jsonl), ArrayOf(events));
        Assert.Empty(ArrayOf([]));
        Assert.StartsWith("snapshot,'=A1,,75,", Lines(events, OutputFormat.Csv).Last());
        Assert.StartsWith("#75      snapshot  =A1  tau 0.", Lines(events, OutputFormat.Text).Last());
    }

    private static List<string> Json(IEnumerable<PairEvent> events) =>
        [.. Lines(events, OutputFormat.Jsonl)];

    private static IEnumerable<string> Lines(IEnumerable<PairEvent> events, OutputFormat format) =>
        EventPrinter.Lines(events.ToObservable(), format).ToEnumerable();

    private static (List<PairEvent> Events, string Notes) Run(
        string text, string options, WorkerSettings? settings = null, int threads = 2)
    {
        settings ??= Quick;
        var command = new Command("test");
        var shape = new ShapeOptions(command).Read(command.Parse($"a.csv {options}"), new PairCatalog(settings));
        List<string> notes = [];
        using var data =
            DataSet.Open(shape.Request with { Files = Reading.InMemory(Encoding.UTF8.GetBytes(text)) }, notes.Add);
        List<PairEvent> events = [];
        new Replay(data, shape, settings, notes.Add) { Threads = threads }.Events().Subscribe(events.Add);
        return (events, string.Join('\n', notes));
    }
}
