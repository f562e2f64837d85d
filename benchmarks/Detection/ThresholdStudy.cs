using DependenceMonitor.Estimation;
using DependenceMonitor.Testing;

namespace DependenceMonitor.Benchmarks;

/// <summary>
/// Makes the table of <see cref="Thresholds"/>. Run it after any change to the detector or its filter.
/// </summary>
internal sealed class ThresholdStudy : IStudy
{
    // The low thresholds give thousands of alerts, and the highest about 150.
    private static readonly (int Threshold, int Length)[] Runs =
        [(300, 500_000), (1000, 1_000_000), (3500, 2_000_000), (35_000, 6_000_000), (175_000, 6_000_000)];

    public string Name => "thresholds";

    public string Description => "Prints the rows of the change detector's table of thresholds. [SEED]";

    public Task<int> RunAsync(string[] arguments)
    {
        var seed = StudyTable.Argument(arguments, 0, 1);
        var alerts = new int[Runs.Length];
        foreach (var (index, scenario) in Scenarios.Plain.Index())
        {
            var pairs = scenario.Generate(SeededRandom.Mix(seed, index)).Take(Runs[^1].Length).ToArray();
            foreach (var (row, (threshold, length)) in Runs.Index())
            {
                var detector = ChangeDetector.WithThreshold(threshold);
                alerts[row] += pairs.Take(length).Count(pair => detector.Add(pair.X, pair.Y) is not null);
            }
        }

        foreach (var (row, (threshold, length)) in Runs.Index())
        {
            var meanRun = (long)length * Scenarios.Plain.Count / alerts[row];
            Console.WriteLine($"        ({meanRun}, {threshold}), // {alerts[row]} alerts");
        }

        return Task.FromResult(0);
    }
}
