using System.Globalization;
using DependenceMonitor.Estimation;
using DependenceMonitor.Streaming;
using DependenceMonitor.Testing;

namespace DependenceMonitor.Benchmarks;

/// <summary>How often model alerts are false, and how soon they are right, through the whole state machine.</summary>
internal sealed class ModelAlertStudy : IStudy
{
    private const int RunLength = 25_000;
    private const int ChangeRuns = 200;

    // The hardest cases for a choice of family: several candidates are nearly the same copula.
    private static readonly QuietScenario[] Close =
    [
        new("Gaussian 0.08", Scenarios.Gaussian(0.08)),
        new("Student 0.4, ν = 10", Scenarios.Student(0.4, 10)),
        new("Student 0.4, ν = 15", Scenarios.Student(0.4, 15)),
    ];

    public string Name => "model-alerts";

    public string Description => "False and true model alerts. Arguments: [observations] [seed] [hop] [part of a name]";

    public Task<int> RunAsync(string[] arguments)
    {
        int Argument(int place, int otherwise) =>
            arguments.Length > place ? int.Parse(arguments[place], CultureInfo.InvariantCulture) : otherwise;
        var (runs, seed) = (Math.Max(1, Argument(0, 500_000) / RunLength), Argument(1, 1) * 1000L);
        bool IsChosen(string name) =>
            arguments.Length < 4 || arguments[3..].Any(part => name.Contains(part, StringComparison.Ordinal));
        var settings = new PairSettings { Hop = Argument(2, 50) };

        Console.WriteLine($"Per 5,000 observations, in {runs} runs of {RunLength}:\n");
        Console.WriteLine("| Quiet scenario | `family-changed` | `fit-rejected` | Both |\n| --- | --- | --- | --- |");
        foreach (var scenario in Scenarios.Quiet.Concat(Close).Where(scenario => IsChosen(scenario.Name)))
        {
            var alerts = Enumerable.Range(0, runs).AsParallel()
                .SelectMany(run => PairRun.Alerts(settings, scenario.Generate(seed + run).Take(RunLength))).ToList();
            double Rate(AlertKind kind) => alerts.Count(alert => alert.Kind == kind) * 5000.0 / (runs * RunLength);
            var (family, fit) = (Rate(AlertKind.FamilyChanged), Rate(AlertKind.FitRejected));
            Console.WriteLine($"| {scenario.Name} | {family:F2} | {fit:F2} | {family + fit:F2} |");
        }

        Console.WriteLine($"\n{ChangeRuns} runs each:\n");
        Console.WriteLine(
            "| Change | `family-changed` within two windows | Median delay | Model alerts a run |");
        Console.WriteLine("| --- | --- | --- | --- |");
        foreach (var change in Scenarios.Changes.Where(change => ChangesFamily(change) && IsChosen(change.Name)))
        {
            PrintChange(settings, change, seed);
        }

        return Task.FromResult(0);
    }

    private static bool ChangesFamily(ChangeScenario change) => change.After.Family != CopulaFamily.Gaussian;

    private static void PrintChange(PairSettings settings, ChangeScenario change, long seed)
    {
        var runs = Enumerable.Range(0, ChangeRuns).AsParallel().Select(run => PairRun
            .Alerts(settings, change.Generate(seed + run).Take(Scenarios.Calm + (2 * settings.Window)))
            .Where(alert => alert.Index > Scenarios.Calm)
            .Where(alert => alert.Kind is AlertKind.FamilyChanged or AlertKind.FitRejected or AlertKind.FitRestored)
            .ToList()).ToList();
        var delays = runs
            .Select(run => run.Find(alert => alert.Kind == AlertKind.FamilyChanged)?.Index - Scenarios.Calm)
            .OfType<long>().Order().ToList();
        var median = delays.Count > ChangeRuns / 2 ? $"{delays[ChangeRuns / 2]}" : "longer";
        Console.WriteLine(
            $"| {change.Name} | {100.0 * delays.Count / ChangeRuns:F0}% | {median} | "
                + $"{runs.Average(run => run.Count):F1} |");
    }
}
