namespace DependenceMonitor.Estimation;

/// <summary>The strength of <see cref="Evidence"/> that gives a wanted mean run between false alerts.</summary>
internal static class Thresholds
{
    // The output of `dotnet run -c Release --project benchmarks -- thresholds`.
    private static readonly (double MeanRun, double Threshold)[] Measured =
    [
        (415, 300), // 8429 alerts
        (1334, 1000), // 5246 alerts
        (4614, 3500), // 3034 alerts
        (48331, 35000), // 869 alerts
        (223404, 175000), // 188 alerts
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
