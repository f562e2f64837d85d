namespace DependenceMonitor.Estimation;

/// <summary>
/// Goodness-of-fit tests that are cheap enough for every hop of every pair. The result depends on the arguments alone.
/// Thread-safe.
/// </summary>
/// <remarks>
/// Windows with few ties share null distributions on a grid of parameters. Heavier ties change the null, so such a
/// window gets a short bootstrap of its own, with its own ties.
/// </remarks>
internal static class WindowTest
{
    // Up to here, ties move the upper quantiles of the statistic about as little as the grid does.
    private const double NegligibleTieLoad = 0.15;

    // Two generations of 8 KB entries: about 17 MB at most.
    private static readonly BoundedCache<NullModel, NullDistribution> Shared = new(capacity: 1024, weigh: _ => 1);

    /// <summary>Tests a fit on the sample that it was fitted to. Null where the test cannot apply.</summary>
    public static TestResult? Run(GoodnessOfFit test, CopulaFit fit, RankedSample sample) =>
        Run(test, fit, sample, Shared);

    internal static TestResult? Run(
        GoodnessOfFit test, CopulaFit fit, RankedSample sample, BoundedCache<NullModel, NullDistribution> shared)
    {
        if (sample.Kendall is not { } tau || test.Objection(fit.Copula.Family) is not null
            || fit.Copula is { HasDensity: false, Parameters.Count: 0 })
        {
            return null;
        }

        var (copula, reflected) = (fit.Copula.Unrotated, sample.Reflect(fit.Copula.Rotation));
        var (x, y) = (TiePattern.Of(reflected.DoubledRanksX), TiePattern.Of(reflected.DoubledRanksY));
        if (Statistic(test, copula, reflected, x, y) is not { } statistic || !double.IsFinite(statistic))
        {
            return null;
        }

        // The stronger the dependence, the finer the detail that ties hide. Only the default test is known to
        // tolerate as much as this.
        var tolerance = NegligibleTieLoad * (1 - Math.Abs(tau))
            * (test == GoodnessOfFit.EmpiricalCramerVonMises ? 1 : 0.1);
        var model = new NullModel(test, fit.Estimator, copula, sample.Count);
        var distribution = fit.Joint is not null ? NullModel.WithMargins(test, fit, sample)
            : (x.Load + y.Load) / 2 <= tolerance ? shared.Get(model.OnGrid(tau), static key => key.Simulate())
            : model.Simulate(x, y);
        var (pValue, replicates) = distribution.PValue(statistic);
        return new TestResult(test.Name, statistic, pValue, replicates);
    }

    /// <summary>Whether an error only says that a method failed on a sample, which must not stop a monitor.</summary>
    internal static bool IsNumerical(Exception error) =>
        error.GetBaseException() is EstimationException or ArithmeticException or ArgumentException;

    private static double? Statistic(GoodnessOfFit test, Copula copula, RankedSample sample, TiePattern x, TiePattern y)
    {
        try
        {
            return KernelBootstrap.Current.Covers(test, copula, sample.Count)
                ? KernelBootstrap.Current.Statistic(test, copula, sample, x, y)
                : test.Statistic(copula, sample);
        }
        catch (Exception error) when (IsNumerical(error))
        {
            return null;
        }
    }
}
