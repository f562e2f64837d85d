namespace DependenceMonitor.Estimation;

/// <summary>The level of evidence that gives a wanted mean run between false alerts.</summary>
internal static class Thresholds
{
    public static double For(int falseAlarmEvery)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(falseAlarmEvery, 500);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(falseAlarmEvery, 10_000_000);
        return 0.78 * falseAlarmEvery;
    }
}
