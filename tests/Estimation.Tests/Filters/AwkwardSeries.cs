namespace DependenceMonitor.Estimation.Tests;

/// <summary>Random series of flat and noisy stretches, at every magnitude that a double has.</summary>
internal static class AwkwardSeries
{
    private static readonly double[] Levels =
        [0, 1, -3, 1e6, 1e300, -1e-300, double.MaxValue, double.MinValue, double.Epsilon];
    private static readonly int[] Lengths = [1, 2, 30, 300];

    public static double[] Draw(int seed)
    {
        var random = new SeededRandom(seed);
        var values = new List<double>();
        for (var stretches = random.Next(14); stretches > 0; stretches--)
        {
            var (level, isFlat) = (Levels[random.Next(Levels.Length)], random.Next(3) == 0);
            values.AddRange(Enumerable.Range(0, Lengths[random.Next(Lengths.Length)])
                .Select(_ => isFlat ? level : level * ((2 * random.NextDouble()) - 1)));
        }

        return [.. values];
    }
}
