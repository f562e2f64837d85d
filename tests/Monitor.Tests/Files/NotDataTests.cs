using static DependenceMonitor.Cli.Tests.MadeUp;

namespace DependenceMonitor.Cli.Tests;

public class NotDataTests
{
    private const string Header = "Claim,Paid,Expense\n";
    private const string Options = "--x Paid --y Expense";

    private static readonly (double X, double Y)[] All = Claims(30);
    private static readonly string Named = All.Lines((x, y, row) => $"C{row},{x},{y}");
    private static readonly string Dated = All.Lines((x, y, row) => $"{Weekday(row):yyyy-MM-dd},{x},{y}");
    private static readonly string Other = Claims(400, 2).Lines((x, y, row) => $"{Weekday(row):yyyy-MM-dd},{x},{y}");

    private static readonly Dictionary<string, string> Layouts = new()
    {
        ["unlabelled subtotals"] = Header + Grouped(",") + $",{All.Sums()}",
        ["subtotals under the group's name"] = Header + Grouped("North,") + $"All,{All.Sums()}",
        ["subtotals in German"] = Header + Grouped("2020 Ergebnis,") + $"Gesamtergebnis,{All.Sums()}",
        ["subtotals with nothing beside the numbers"] =
            "Paid,Expense\n" + Grouped("", (x, y, _) => $"{x},{y}") + All.Sums(),
        ["subtotals of pairs of rows"] = Header + Grouped(",", size: 2),
        ["subtotals of single rows"] = Header + Grouped("Subtotal,", size: 1),
        ["subtotals above their groups"] = Header + $"Grand Total,{All.Sums()}\n" + Grouped("Motor,", above: true),
        ["a total below subtotals above"] = Header + Grouped("Motor,", above: true) + $",{All.Sums()}",
        ["a total in the first row"] = Header + $"All lines,{All.Sums()}\n" + Named,
        ["subtotals within subtotals"] = Header + string.Concat(
            All.Chunk(15).Select(half => Grouped(",", size: 5, rows: half) + $",{half.Sums()}\n")) + $",{All.Sums()}",
        ["a label in a later column"] =
            "Line,Claim,Paid,Expense\n" + Grouped("Motor,Subtotal,", (x, y, row) => $"Motor,C{row},{x},{y}"),
        ["a label in a column of years"] =
            "Year,Paid,Expense\n" + Grouped("Total,", (x, y, _) => $"2020,{x},{y}"),
        ["periods in the column of dates"] =
            "Date,Paid,Expense\n" + Grouped("Week 2,", (x, y, _) => $"2023-01-02,{x},{y}"),
        ["a rounded total and an average"] = Header + Named
            + $"Portfolio,{All.Sum(row => row.X) + 0.02:F2},{All.Sum(row => row.Y) - 0.01:F2}\n"
            + $",{All.Average(row => row.X):F2},{All.Average(row => row.Y):F2}",
        ["statistics after dates"] = "Date,Paid,Expense\n" + Dated + "\nHighest,9,9\nLowest,1,1\nStd Dev,3,4",
        ["statistics after names"] = Header + Named + "\nMin,1,1\nMax,9,9\nAverage,5,5",
        ["notes under the header"] = Header + "(in US dollars)\n-----,-----,-----\n" + Named,
        ["settings under the header"] = "Date,Paid,Expense\nUnit:,USD,USD\nMultiplier:,1,1\nDecimals,2,2\n" + Dated,
        ["a base year under the header"] = "Date,Paid,Expense\n,2020=100,2020=100\n" + Dated,
        ["numbers of the columns"] = Header + "(1),(2),(3)\n" + Named,
        ["numbered footnotes"] = "Date,Paid,Expense\n" + Dated + "1) Provisional\n2023 figures are estimates, in part",
        ["a count of rows"] = Header + Named + "\n(30 rows affected)\n30 rows selected.",
        ["a wide footnote"] = Header + Named + "Source: claims, reserves, and recoveries, as of May 5, 2023",
        ["a trailer"] = Header + Named + "Rows,30\nExported,2024-01-05",
        ["a note in the second column"] = "Date,Paid,Expense\n" + Dated + ",Figures are provisional,",
        ["captions between groups"] = Header + Grouped("", above: true, total: _ => "Region: North"),
        ["pages"] = "Claims report\n" + Header + Grouped("", total: _ => $"Page 1 of 3\n\nClaims report\n{Header}"),
        ["a summary of another shape"] = Header + Named + "\nYear,Count\n2020,12\n2021,18",
        ["a summary with years for headings"] =
            Header + Named + "\nPaid by year\nLine,2020,2021\nMotor,12,13\nFire,1,2",
        ["a longer table of other columns"] = Header + Named + "\nDate,Bid,Ask\n" + Other,
        ["a second table under a title"] = "Date,Paid,Expense\n" + Dated + "\nNet\nDate,Paid,Expense\n" + Other,
        ["a second table with no title"] = "Date,Paid,Expense\n" + Dated + "Date,Paid,Expense\n" + Other,
        ["a second table with no header"] = "Date,Paid,Expense\n" + Dated + "\n" + Other,
        ["years after months"] = ",Paid,Expense\n"
            + All.Lines((x, y, row) => $"{new DateTime(1990, 1, 1).AddMonths(row):yyyyMM},{x},{y}")
            + "\n Annual figures: January-December\n,Paid,Expense\n1990,5,6\n1991,7,8\n\nCopyright 2024",
        ["blocks of years that carry on"] = "Date,Paid,Expense\n"
            + Dated.Replace("2023-02-01", "\nFebruary\nDate,Paid,Expense\n2023-02-01", StringComparison.Ordinal),
    };

    public static TheoryData<string> Names => [.. Layouts.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Rows_that_are_not_data_are_left_out_with_a_note(string layout)
    {
        var reading = Reading.Of(Layouts[layout], Options);
        Assert.Equal(All, reading.X.Zip(reading.Y));
        Assert.Matches("left out|part of the header", reading.Notes);
        Assert.DoesNotContain("Warning", reading.Notes);
    }

    [Theory]
    [InlineData(2, 1.0)]
    [InlineData(0, 1.0)]
    [InlineData(0, 500.0)]
    public void No_claim_is_taken_for_a_total_by_chance(int decimals, double unit)
    {
        foreach (var seed in Enumerable.Range(0, 150))
        {
            // Some rows are labelled like totals, and many lack a cell.
            var text = Claims(40, seed, decimals).Lines((x, y, row) =>
                $"C{row},{(row % 7 == 3 ? "Total loss" : "Repair")},{(row % 3 == seed % 3 ? "" : "closed")},"
                + $"{Math.Ceiling(x * 100 / unit / 100) * unit},{Math.Ceiling(y / unit) * unit}");
            Assert.Equal(40, Reading.Of("Claim,Cause,Status,Paid,Expense\n" + text, Options).Rows.Count);
        }
    }

    [Fact]
    public void A_series_called_total_is_data_even_if_it_is_the_sum_of_the_others()
    {
        var text = All.Lines((x, y, row) => string.Join('\n', new[] { $"A,{x}", $"B,{y}", $"Total,{x + y:F2}" }
            .Select(cells => $"{Weekday(row):yyyy-MM-dd},{cells}")));
        var reading = Reading.Of("Date,Line,Paid\n" + text, "--series-column Line --x A --y Total");
        Assert.Equal(All.Select(row => Math.Round(row.X + row.Y, 2)), reading.Y);
    }

    [Fact]
    public void A_labelled_row_that_does_not_add_up_is_read_with_a_warning_until_a_flag_settles_it()
    {
        var text = Header + Named.Replace("C9,", "Total SA,", StringComparison.Ordinal);
        Assert.Matches("Warning: a.csv line 11: labelled as a total.*--skip-lines", Reading.Of(text).Notes);
        Assert.Equal(30, Reading.Of(text).Rows.Count);
        Assert.Equal(27, Reading.Of(text, "--skip-lines 11,20-21").Rows.Count);
    }

    [Fact]
    public void A_table_too_large_to_hold_warns_of_a_labelled_row_too()
    {
        var rows = Enumerable.Range(0, (int)InputLimits.HeldCells / InputLimits.CellsForRow)
            .Select(row => $"{(row == 900 ? "Total SA" : $"C{row}")},{row % 97}.5,{row % 89}.5\n");
        Assert.Matches("line 902: labelled as a total", Reading.Of(Header + string.Concat(rows)).Notes);
    }

    [Theory]
    [InlineData(",99999,88888", "line 32: labelled as a total, or not at all")]
    [InlineData("\nMotor,30000,20000\nFire,12000,9000", "pass --skip-lines 33-34")]
    public void Last_rows_that_may_be_a_summary_draw_a_warning(string rows, string warning) =>
        Assert.Matches($"^Warning: .*{warning}", Reading.Of(Header + Named + rows).Notes);

    [Fact]
    public void Flags_bring_back_what_was_left_out()
    {
        Assert.Equal(33, Reading.Of(Header + Grouped(","), "--keep-totals").Rows.Count);
        Assert.Equal(400, Reading.Of(Layouts["a longer table of other columns"], "--table 2").Rows.Count);
        Assert.Equal(400, Reading.Of(Layouts["a longer table of other columns"], "--x Bid --y Ask").Rows.Count);
        Assert.Equal(400, Reading.Of(Layouts["a second table with no header"], $"{Options} --table 2").Rows.Count);
        Assert.Equal(430, Reading.Of(Layouts["a second table under a title"], "--table all").Rows.Count);
        Assert.Contains("has 2 tables", Reading.Refusal(Layouts["a second table under a title"], "--table 3"));
    }

    [Theory]
    [InlineData("-999", 1)]
    [InlineData("-9999.00", 3)]
    [InlineData("999999", 1)]
    [InlineData("9999", 4)]
    [InlineData("-1", 4)]
    public void A_code_for_a_missing_value_draws_a_warning_whose_flag_gives_the_clean_rows(string code, int times)
    {
        var text = Header + Named + string.Concat(Enumerable.Range(1, times).Select(row => $"D{row},{row},{code}\n"));
        var warning = Reading.Of(text).Notes;
        Assert.Matches("^Warning: a.csv lines? 32.*\"Expense\"", warning);
        var reading = Reading.Of(text, warning[warning.IndexOf("--missing-codes", StringComparison.Ordinal)..^1]);
        Assert.Equal(All, reading.X.Zip(reading.Y));
    }

    [Fact]
    public void Nines_among_their_like_and_one_recovery_are_no_codes() =>
        Assert.Empty(Reading.Of(Header + Named + "D1,999,99.99\nD2,-250,999.99").Notes);

    [Fact]
    public void Skipping_is_not_advised_where_it_would_drop_the_large_claims()
    {
        var refusal = Reading.Refusal(Header + All.Lines((x, y, row) => $"C{row},{x:N2},{y}"), Options);
        Assert.DoesNotContain("--skip-bad-rows", refusal);
        Assert.Contains("needs quotes", refusal);
    }

    private static string Grouped(
        string label, Func<double, double, int, string>? line = null, int size = 10, bool above = false,
        (double X, double Y)[]? rows = null, Func<(double X, double Y)[], string>? total = null) =>
        string.Concat((rows ?? All).Chunk(size).Select(group =>
        {
            var data = group.Lines(line ?? ((x, y, row) => $"C{row},{x},{y}"));
            var sum = total?.Invoke(group) ?? label + group.Sums();
            return above ? $"{sum}\n{data}" : $"{data}{sum}\n";
        }));
}
