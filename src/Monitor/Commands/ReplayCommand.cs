using System.CommandLine;
using System.Reactive.Linq;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary><c>depmon replay</c>: the worker's pipeline on files.</summary>
internal sealed class ReplayCommand : Command
{
    private readonly Option<Emit[]> _emit = Choices.ListOf(
        "--emit",
        "What is written, as a list. \"all\" is alerts and snapshots.",
        [Emit.Alerts, Emit.Incidents, Emit.Snapshots, Emit.All]);

    private readonly Option<OutputFormat> _format = Choices.Format(Enum.GetValues<OutputFormat>());

    private readonly Option<string> _report =
        InputOptions.Text("--report", "FILE.html", "Also write a report with charts.");
    private readonly ShapeOptions _shape;
    private readonly AlignmentOptions _alignment;
    private readonly SettingsOptions _settings;

    public ReplayCommand()
        : base("replay", "Run a file through the worker's pipeline, and print the alerts that it would have raised.")
    {
        (_shape, _alignment) = (new ShapeOptions(this), new AlignmentOptions(this));
        foreach (var option in new Option[] { _emit, _format, _report })
        {
            Options.Add(option);
        }

        _settings = new SettingsOptions(this).WithPairFlags();
        this.WithExamples(
            "depmon replay prices.csv --portfolio all --transform log-return --report book.html",
            "depmon replay prices.csv --x DAX --y CAC --transform log-return",
            "depmon replay prices.csv --x DAX --y CAC --transform log-return --emit incidents",
            "depmon replay dax.csv cac.xlsx --x Close --y Close --transform log-return --report report.html",
            "depmon replay prices.csv --basket all --transform log-return --emit all --format jsonl");
        SetAction(Run);
    }

    private enum Emit
    {
        Alerts,
        Incidents,
        Snapshots,
        All,
    }

    private static bool IsWanted(PairEvent item, Emit[] emit) => item switch
    {
        Alert => emit.Contains(Emit.Alerts) || emit.Contains(Emit.All),
        Incident => emit.Contains(Emit.Incidents),
        Rejection => false,
        _ => HasSnapshots(emit),
    };

    private static bool HasSnapshots(Emit[] emit) => emit.Contains(Emit.Snapshots) || emit.Contains(Emit.All);

    private static ReplayReport StartReport(string path, InputRequest input)
    {
        ReportPage.CheckPath(path);
        input.RefuseAsOutput(path, "--report");
        return new ReplayReport(string.Join(" and ", input.Files.Select(file => Path.GetFileName(file.Name))));
    }

    private void Run(ParseResult parsed)
    {
        var settings = _settings.Load<ServiceSettings>(parsed);
        var shape = _shape.Read(parsed, new PairCatalog(settings));
        shape = shape with { Request = _alignment.Read(parsed, shape.Request, shape.IsOfSeries) };
        var reportPath = parsed.GetValue(_report);
        var report = reportPath is null ? null : StartReport(reportPath, shape.Request);
        using var data = DataSet.Open(shape.Request, Terminal.Note);
        var emit = parsed.GetValue(_emit) is [_, ..] asked ? asked : [Emit.Alerts];
        var replay = new Replay(data, shape, settings, Terminal.Note)
        {
            WantsSnapshots = report is not null || HasSnapshots(emit),
        };
        var wanted = replay.Events()
            .Do(item => report?.Add(item))
            .Where(item => IsWanted(item, emit));
        var hasPortfolios = replay.Monitors.OfType<PortfolioMonitor>().Any();
        Terminal.WriteLines(
            EventPrinter.Lines(wanted, parsed.GetValue(_format), hasPortfolios, emit.Contains(Emit.Incidents)));
        report?.Save(reportPath!, replay.Monitors, data.Notes);
    }
}
