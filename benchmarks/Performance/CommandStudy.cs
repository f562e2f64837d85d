using System.Globalization;
using DependenceMonitor.Estimation;
using DependenceMonitor.Testing;
using static DependenceMonitor.Benchmarks.StudyTable;

namespace DependenceMonitor.Benchmarks;

/// <summary>
/// The processor time of whole commands on one core, start-up included. The builds take turns, so that other work on
/// the machine weighs on them alike. Linux only.
/// </summary>
internal sealed class CommandStudy : IStudy
{
    private const int Rounds = 3;

    private static readonly string[] Returns = ["--transform", "log-return"];

    public string Name => "commands";

    public string Description =>
        "Whole commands on one core. Takes another build's depmon.dll, and CSV files of a time and prices.";

    public async Task<int> RunAsync(string[] arguments)
    {
        string[] others = [.. arguments.Where(IsBuild).Select(Path.GetFullPath)];
        (string Build, bool Narrow)[] runs =
            [(DepmonProcess.Assembly, false), (DepmonProcess.Assembly, true), .. others.Select(path => (path, false))];
        var folder = Directory.CreateTempSubdirectory("depmon-commands");
        try
        {
            Header(["Command", "Seconds", "With AVX2", .. others.SelectMany(_ => (string[])["Other", "Times faster"])]);
            var files = arguments.Where(path => !IsBuild(path));
            foreach (var (name, command) in Simulated(folder).Concat(files.Select(file => Neighbours(file, folder))))
            {
                var times = Array.ConvertAll(runs, _ => new List<double>());
                foreach (var (place, (build, narrow)) in Enumerable.Repeat(runs.Index(), Rounds).SelectMany(all => all))
                {
                    // A run as long as this varies little.
                    if (times[place] is not [> 15])
                    {
                        times[place].Add(await TimeAsync(build, narrow, command));
                    }
                }

                var medians = Array.ConvertAll(times, seconds => seconds.Order().ElementAt(seconds.Count / 2));
                var ratios = medians[2..].SelectMany(other => (string[])[$"{other:F2}", $"{other / medians[0]:F1}"]);
                Row([name, $"{medians[0]:F2}", $"{medians[1]:F2}", .. ratios]);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        return 0;
    }

    private static bool IsBuild(string path) => path.EndsWith(".dll", StringComparison.Ordinal);

    private static IEnumerable<(string Name, string[] Command)> Simulated(DirectoryInfo folder)
    {
        var ((x, y), path) = (Workload.Series(200_000, seed: 1), Path.Combine(folder.FullName, "rows.csv"));
        string[] Replay(params double[][] columns) => ["replay", Workload.Write(path, "x,y", columns)];
        string[] Bars(bool coarse) => [.. Replay(Workload.MinuteBars(100_000, coarse)), .. Returns];
        yield return ("replay, 200,000 smooth rows", Replay(x, y));
        yield return ("replay, 60,000 claims with 31% zeros", Replay(Workload.Claims(60_000)));
        yield return ("replay, 100,000 bars on a coarse tick", Bars(coarse: true));
        yield return ("replay, 100,000 bars, some idle", Bars(coarse: false));
        yield return ("the same, with every snapshot", [.. Bars(coarse: false), "--emit", "all"]);

        string[] indices = [Repository.PathOf("data/eustockmarkets.csv"), "--x", "DAX", "--y", "CAC", .. Returns];
        yield return ("replay, DAX and CAC", ["replay", .. indices]);
        yield return ("fit, DAX and CAC", ["fit", .. indices]);

        var book = MultivariateCopula.Create(CopulaFamily.Student, 30, [.. Enumerable.Repeat(0.5, 435), 5]);
        var names = string.Join(',', Enumerable.Range(1, 30).Select(column => $"x{column}"));
        double[][] values = [.. book.Sample(1000, seed: 1).Select(u => Array.ConvertAll(u, StandardNormal.Quantile))];
        Workload.Write(path, names, values);
        yield return ("fit, 30 columns of 1,000 rows", ["fit", path, "--columns", names]);
    }

    /// <summary>A replay of each column of prices with the next.</summary>
    private static (string Name, string[] Command) Neighbours(string file, DirectoryInfo folder)
    {
        var (rows, path) = (File.ReadLines(file).Select(line => line.Split(',')).ToList(), folder + "/pairs.csv");
        var pairs = rows[0].Length - 2;
        File.WriteAllLines(path, rows.Skip(1)
            .SelectMany(row => Enumerable.Range(1, pairs).Select(k => $"{row[0]},p{k},{row[k]},{row[k + 1]}"))
            .Prepend("time,pair,x,y"));
        return (
            $"replay, {Path.GetFileName(file)}: {pairs} × {rows.Count - 1:N0} rows",
            ["replay", path, "--x", "x", "--y", "y", "--pair-column", "pair", .. Returns]);
    }

    private static async Task<double> TimeAsync(string build, bool narrow, string[] command)
    {
        var before = SecondsOfChildren();
        using var process = Cores.Start(build, 1, narrow ? new() { ["DOTNET_EnableAVX512"] = "0" } : [], command);
        return await process.WaitForExitAsync() == 0
            ? SecondsOfChildren() - before
            : throw new InvalidOperationException(process.Errors);
    }

    // Fields 16 and 17 are the user and system time of the children that have ended, in hundredths of a second.
    private static double SecondsOfChildren() => File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')[13..15]
        .Sum(field => double.Parse(field, CultureInfo.InvariantCulture)) / 100;
}
