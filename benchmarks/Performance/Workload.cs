using System.Globalization;
using DependenceMonitor.Estimation;

namespace DependenceMonitor.Benchmarks;

/// <summary>The data that every performance figure is measured on.</summary>
internal static class Workload
{
    public const int Window = 500;
    public const int Hop = 50;

    public static Copula Student { get; } = CopulaFamily.Student.Create(0.6, 4);

    /// <summary>Student-dependent values on normal margins, with the six decimals of a data feed.</summary>
    public static (double[] X, double[] Y) Series(int count, long seed)
    {
        var (u, v) = Student.Sample(count, seed);
        return (Array.ConvertAll(u, Value), Array.ConvertAll(v, Value));

        static double Value(double p) => Math.Round(StandardNormal.Quantile(p), 6);
    }

    /// <summary>
    /// Rows of many pairs in turn, without end. Each pair draws at random from one large sample, which is far cheaper
    /// than simulating every row.
    /// </summary>
    public static IEnumerable<(int Pair, double X, double Y)> Rows(int pairs)
    {
        var ((x, y), random) = (Series(500_000, seed: 1), new SeededRandom(pairs));
        for (var pair = 0; ; pair = (pair + 1) % pairs)
        {
            var pick = random.Next(x.Length);
            yield return (pair, x[pick], y[pick]);
        }
    }

    /// <summary>Writes a time-ordered CSV file with the columns time, pair, x and y.</summary>
    public static void WriteFile(string path, int pairs, int rowsPerPair)
    {
        using var writer = new StreamWriter(path);
        writer.WriteLine("time,pair,x,y");
        foreach (var (row, (pair, x, y)) in Rows(pairs).Take(pairs * rowsPerPair).Index())
        {
            var time = DateTime.UnixEpoch.AddYears(50).AddSeconds(row / pairs);
            writer.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{time:s}Z,p{pair},{x},{y}"));
        }
    }
}
