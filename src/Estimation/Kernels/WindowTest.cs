namespace DependenceMonitor.Estimation;

/// <summary>Goodness-of-fit tests for a monitor.</summary>
internal static class WindowTest
{
    public static TestResult? Run(GoodnessOfFit test, CopulaFit fit, RankedSample sample) =>
        fit.LogLikelihood is null ? null : test.Test(fit, sample, seed: 1, replicates: 20);
}
