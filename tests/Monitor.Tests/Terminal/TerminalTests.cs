using System.CommandLine;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli.Tests;

public class TerminalTests
{
    [Theory]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData("+1", "'+1")]
    [InlineData("-1+1", "'-1+1")]
    [InlineData(" @cmd", "' @cmd")]
    [InlineData("\t=1", "\\u0009=1")]
    [InlineData("a;=1", "\"a;'=1\"")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("DAX/CAC", "DAX/CAC")]
    public void Text_in_csv_cannot_become_a_formula_or_another_cell(string text, string cell) =>
        Assert.Equal(cell, CsvCell.Of(text));

    [Fact]
    public void Each_command_can_be_built_alone() => Assert.All(
        Program.Root().Subcommands,
        command => Assert.Equal(command.Name, Assert.Single(Program.Root(command.Name).Subcommands).Name));

    [Fact]
    public void An_alert_is_one_line_whatever_its_pair_is_called()
    {
        const string Pair = "\e[2J[red]\n\u202E";
        var alert =
            new Alert
            {
                Pair = Pair,
                Index = 7,
                Kind = AlertKind.FitRejected,
                Severity = Severity.Warning,
                Summary = $"{Pair} é."
            };
        Assert.Equal(
            @"#7       warning   \u001b[2J[red]\u000a\u202e  \u001b[2J[red]\u000a\u202e é.", EventLine.Of(alert));
    }

    [Fact]
    public void A_piped_table_is_plain_aligned_text() => Assert.Equal(
        "Family       AIC\n[b]t\\u0007  -1.5\nfrank          -",
        new TextTable("Family", "AIC").Add("[b]t\a", "-1.5").Add("frank", "-").ToString().ReplaceLineEndings("\n"));

    [Fact]
    public void A_wrong_format_lists_the_right_ones()
    {
        var format = Choices.Format(OutputFormat.Csv, OutputFormat.Json);
        var command = new Command("test") { format };
        Assert.Equal(OutputFormat.Csv, command.Parse("").GetValue(format));
        Assert.Equal(
            "--format cannot be \"text\". Use one of: csv, json.",
            command.Parse("--format text").Errors.Single().Message);
    }

    [Fact]
    public void Help_ends_with_examples_that_parse()
    {
        var root = Program.Root();
        foreach (var command in root.Subcommands)
        {
            using var help = new StringWriter();
            root.Parse($"{command.Name} --help").Invoke(new InvocationConfiguration { Output = help });
            var examples = help.ToString().Split("Example")[^1].Split("  depmon ", StringSplitOptions.TrimEntries)
                .Skip(1).ToList();
            Assert.NotEmpty(examples);
            Assert.All(examples, example => Assert.Empty(root.Parse(example.Split(" > ")[0]).Errors));
        }
    }
}
