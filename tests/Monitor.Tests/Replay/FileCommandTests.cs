namespace DependenceMonitor.Cli.Tests;

public class FileCommandTests
{
    [Theory]
    [InlineData("replay --window 50 --hop 20 --refit false --emit all --format jsonl")]
    [InlineData("fit --family gaussian --gof none --format json")]
    public async Task A_packed_vendor_file_on_standard_input_in_any_locale_and_zone_gives_the_clean_result(
        string command)
    {
        string[] arguments = [.. command.Split(' '), "--x", "Open", "--y", "Close", "--transform", "log-return"];
        var clean = await DepmonProcess.RunAsync([.. arguments, Repository.PathOf("tests/data/inputs/clean.csv")]);
        Assert.Contains("\"kendall\"", clean.Output);

        var abroad = new Dictionary<string, string> { ["LC_ALL"] = "de_DE.UTF-8", ["TZ"] = "Pacific/Auckland" };
        using var piped = DepmonProcess.Start(abroad, [.. arguments, "-"]);
        piped.Input.Write(Reading.Gzip(File.ReadAllBytes(Repository.PathOf("tests/data/inputs/german.csv"))));
        piped.Input.Close();
        Assert.Equal((0, clean.Output), (await piped.WaitForExitAsync(), piped.Output));
    }

    [Fact]
    public async Task A_bad_cell_at_the_end_gives_exit_code_2_and_no_output()
    {
        using var replay = DepmonProcess.Start("replay", "-", "--emit", "all", "--window", "20");
        replay.Input.Write([.. File.ReadAllBytes(Repository.PathOf("data/loss-alae.csv")), .. "1,oops"u8]);
        replay.Input.Close();
        Assert.Equal((2, ""), (await replay.WaitForExitAsync(), replay.Output));
        Assert.StartsWith("standard input line 1502, column \"alae\"", replay.Errors);
    }

    [Fact]
    public void A_misspelt_option_is_named_and_not_taken_for_the_second_file() => Assert.Contains(
        "\"--windw\" is not an option of this command.",
        new ReplayCommand().Parse("a.csv --windw 5").Errors.Select(error => error.Message));

    [Fact]
    public void A_report_cannot_overwrite_its_input()
    {
        var request = new InputRequest { Files = [InputFile.At(Repository.PathOf("data/loss-alae.csv"))] };
        Assert.Throws<UsageException>(
            () => request.RefuseAsOutput(Repository.PathOf("data/../data/loss-alae.csv"), "--report"));
    }
}
