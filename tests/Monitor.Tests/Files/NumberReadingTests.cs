using CsCheck;

namespace DependenceMonitor.Cli.Tests;

public class NumberReadingTests
{
    [Fact]
    public void A_bare_number_is_read_with_a_point_and_with_a_comma_only_if_its_point_may_be_a_thousands_mark() =>
        Gen.Char["-+..,00123456789ee"].Array[0, 9].Select(letters => new string(letters)).Seeded().Sample(
            cell =>
            {
                if (NumberText.IsBare(cell))
                {
                    var (point, comma) = (NumberText.Parse(cell, '.'), NumberText.Parse(cell, ','));
                    Assert.NotNull(point);
                    Assert.True(cell is [.., '.', _, _, _] || comma == (cell.Contains('.') ? null : point), cell);
                }
            },
            iter: 50_000);

    [Theory]
    [InlineData("-0.22855449179670456", true)]
    [InlineData("7.07e-06", true)]
    [InlineData("1e+400", false)]
    [InlineData("01/02/2020", false)]
    [InlineData("1.2.3", false)]
    public void Numbers_of_any_precision_are_known_by_their_shape(string cell, bool isBare) =>
        Assert.Equal(isBare, NumberText.IsBare(cell));

    [Theory]
    [InlineData("12,5", 12.5)]
    [InlineData("1.234,5", 1234.5)]
    [InlineData("1,234.5", 1234.5)]
    [InlineData("1,234,567", 1234567)]
    [InlineData("1.234.567", 1234567)]
    [InlineData("12,34,567.5", 1234567.5)]
    [InlineData("1 234,5", 1234.5)]
    [InlineData("1\u00A0234.5", 1234.5)]
    [InlineData("1\u202F234", 1234)]
    [InlineData("1'234.5", 1234.5)]
    [InlineData("0,123", 0.123)]
    [InlineData("1234,567", 1234.567)]
    [InlineData("$1,234.50", 1234.5)]
    [InlineData("-$5", -5)]
    [InlineData("$-5", -5)]
    [InlineData("12,50 €", 12.5)]
    [InlineData("CHF 12.50", 12.5)]
    [InlineData("R$ 12,50", 12.5)]
    [InlineData("1.1%", 0.011)]
    [InlineData("-0,7 %", -0.007)]
    [InlineData("(1,234.50)", -1234.5)]
    [InlineData("($5)", -5)]
    [InlineData("$ (5.25)", -5.25)]
    [InlineData("(2.5%)", -0.025)]
    [InlineData("12,5-", -12.5)]
    [InlineData("−3.5", -3.5)]
    [InlineData("+.5", 0.5)]
    [InlineData("1,5E-03", 0.0015)]
    [InlineData("1.234e3", 1234)]
    [InlineData("=\"12.5\"", 12.5)]
    [InlineData("'12.5", 12.5)]
    public void A_number_is_read_as_it_is_written(string cell, double expected) =>
        Assert.Equal([1, expected], Reading.Of($"x;y\n1;2\n{cell};3").X);

    [Theory]
    [InlineData("12,5x")]
    [InlineData("1,23,4")]
    [InlineData("1 23")]
    [InlineData("1.2.3")]
    [InlineData("1.5M")]
    [InlineData("--5")]
    [InlineData("(-5)")]
    [InlineData("$5%")]
    [InlineData("5-6")]
    [InlineData("0x10")]
    [InlineData("1e999")]
    [InlineData("Infinity")]
    [InlineData("#####")]
    [InlineData("<0.5")]
    public void A_bad_cell_names_file_line_column_and_cure(string cell) => Assert.Equal(
        $"a.csv line 3, column \"Close\": \"{cell}\" is not a number. Fix the cell, or pass --skip-bad-rows.",
        Reading.Refusal($"Open;Close\n1;2\n3;{cell}\n5;6\n7;8"));

    [Fact]
    public void Bad_and_missing_rows_are_skipped_and_counted_in_one_line()
    {
        var reading = Reading.Of("x,y\n1,2\n3,oops\n5,NA\n6,\n7,8", "--skip-bad-rows");
        Assert.Equal([1, 7], reading.X);
        Assert.Equal(
            "a.csv: skipped 2 rows with a missing value (in column \"y\", first on line 4) and 1 bad row "
            + "(first on line 3, column \"y\": \"oops\" is not a number).",
            reading.Notes);
    }

    [Fact]
    public void Every_word_for_missing_skips_its_row()
    {
        string[] words = ["", "null", "NULL", "NA", "N/A", "n/a", "NaN", "#N/A", ".", "-", "None"];
        var reading = Reading.Of($"x,y\n{string.Concat(words.Select(word => $"{word},1\n"))}2,3\n4,5\nNA,NA");
        Assert.Equal([2, 4], reading.X);
        Assert.Contains($"skipped {words.Length + 1} rows", reading.Notes);
    }

    [Theory]
    [InlineData("x;y\n1,234;1\n2,345;2")]
    [InlineData("x;y\n1.234;1\n2.345;2")]
    [InlineData("x\ty\n1.234\t1\n2.345\t2")]
    [InlineData("x,y\n\"1,234\",1\n\"2,345\",2")]
    public void A_column_that_could_be_either_number_is_refused_until_a_flag_settles_it(string text)
    {
        Assert.Matches(
            "column \"x\": \"1.234\" on line 2 is ambiguous.*--decimal point.*--decimal comma", Reading.Refusal(text));
        double[] readings = [Reading.Of(text, "--decimal point").X[0], Reading.Of(text, "--decimal comma").X[0]];
        Assert.Equal(text.Contains("1.234") ? [1.234, 1234] : [1234, 1.234], readings);
    }

    [Theory]
    [InlineData("12,5", 1.234)]
    [InlineData("12.5", 1234)]
    public void One_cell_at_the_end_of_a_long_column_decides_for_all(string last, double first) =>
        Assert.Equal(first, Reading.Of($"x;y\n{string.Concat(Enumerable.Repeat("1,234;1\n", 1000))}{last};1").X[0]);

    [Fact]
    public void A_column_that_cannot_tell_follows_its_neighbours() =>
        Assert.Equal([1234, 2345], Reading.Of("x;y;z\n1.234;1;0,5\n2.345;2;0,25").X);

    [Fact]
    public void Between_commas_a_point_is_a_decimal_point() =>
        Assert.Equal([1.234, 2.345], Reading.Of("x,y\n1.234,1\n2.345,2").X);

    [Fact]
    public void A_column_with_both_marks_is_refused_even_when_bad_rows_are_skipped() => Assert.Contains(
        "\"1.5\" on line 2 has a decimal point, and \"2,5\" on line 3 a decimal comma",
        Reading.Refusal("x;y\n1.5;1\n2,5;2\n1,234;3", "--skip-bad-rows"));

    [Fact]
    public void A_rare_slip_into_the_other_mark_is_a_bad_cell() => Assert.Contains(
        "line 22, column \"x\": \"2,5\" is not a number with a decimal point",
        Reading.Refusal($"x;y\n{string.Concat(Enumerable.Repeat("1.5;1\n", 20))}2,5;2"));
}
