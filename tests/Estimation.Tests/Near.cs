using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation.Tests;

/// <summary>Comparisons that say what was compared.</summary>
internal static class Near
{
    public static void Equal(
        double expected,
        double? actual,
        double relative = 0,
        double absolute = 0,
        [CallerArgumentExpression(nameof(actual))] string what = "") => Assert.True(
            actual == expected
                || Math.Abs((actual ?? double.NaN) - expected) <= absolute + relative * Math.Abs(expected),
            $"{what}: expected {expected}, got {actual}.");
}
