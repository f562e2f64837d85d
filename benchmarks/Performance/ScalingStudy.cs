using System.Diagnostics;
using DependenceMonitor.Cli;

namespace DependenceMonitor.Benchmarks;

internal sealed class ScalingStudy : IStudy
{
    public string Name => "scaling";

    public string Description => "The time and memory of replay as the rows, the pairs and the cores grow.";

    public async Task<int> RunAsync(string[] arguments)
    {
        (int Pairs, int Rows, int? Cores)[] runs =
        [
            (1, 50_000, null), (1, 500_000, null), (1, 5_000_000, null),
            (100, 1_000, null), (1_000, 1_000, null), (10_000, 1_000, null),
            .. Cores.CanCompare ? [(200, 25_000, 1), (200, 25_000, 2)] : Array.Empty<(int, int, int?)>(),
        ];
        var table = new TextTable("Pairs", "Rows a pair", "Cores", "Seconds", "Rows a second", "Peak MB");
        var folder = Directory.CreateTempSubdirectory("depmon-scaling");
        try
        {
            foreach (var (pairs, rows, cores) in runs.Where(run => arguments is not ["cores"] || run.Cores is not null))
            {
                var file = Path.Combine(folder.FullName, "rows.csv");
                Workload.WriteFile(file, pairs, rows);
                var (seconds, peak) = await ReplayAsync(file, cores);
                table.Add(
                    $"{pairs:N0}",
                    $"{rows:N0}",
                    $"{cores ?? Environment.ProcessorCount}",
                    $"{seconds:N1}",
                    $"{pairs * rows / seconds:N0}",
                    $"{peak / 1e6:N0}");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        table.Print();
        return 0;
    }

    private static async Task<(double Seconds, long PeakBytes)> ReplayAsync(string file, int? cores)
    {
        var (clock, peak) = (Stopwatch.StartNew(), 0L);
        string[] columns = ["--x", "x", "--y", "y", "--time", "time", "--pair-column", "pair"];
        using var replay = Cores.Start(cores, [], ["replay", file, .. columns, "--format", "jsonl"]);
        using var process = Process.GetProcessById(replay.Id);
        for (; !replay.HasExited; await Task.Delay(50))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended, and the system has forgotten it.
            }
        }

        return await replay.WaitForExitAsync() == 0
            ? (clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException(replay.Errors);
    }
}
