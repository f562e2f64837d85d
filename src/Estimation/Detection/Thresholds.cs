namespace DependenceMonitor.Estimation;

/// <summary>The strength of <see cref="Evidence"/> that gives a wanted mean run between false alerts.</summary>
internal static class Thresholds
{
    // The output of `dotnet run -c Release --project benchmarks -- thresholds`.
    private static readonly (double MeanRun, double Threshold)[] Measured =
    [
        (418, 300), // 8357 alerts
        (1343, 1000), // 5212 alerts
        (4677, 3500), // 2993 alerts
        (48611, 35000), // 864 alerts
        (224598, 175000), // 187 alerts
    ];

    public static double For(int falseAlarmEvery)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(falseAlarmEvery, 500);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(falseAlarmEvery, 10_000_000);
        var above = Array.FindIndex(Measured, row => row.MeanRun >= falseAlarmEvery);
        if (above < 0)
        {
            // Past the table the threshold is taken as proportional to the run, as theory says and every row shows.
            return Measured[^1].Threshold / Measured[^1].MeanRun * falseAlarmEvery;
        }

        var (low, high) = (Measured[above - 1], Measured[above]);
        var share = (falseAlarmEvery - low.MeanRun) / (high.MeanRun - low.MeanRun);
        return double.Lerp(low.Threshold, high.Threshold, share);
    }
}
