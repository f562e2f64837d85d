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
    // Up to this load of both margins, ties move the upper quantiles of the statistic about as little as the grid does.
    private const double NegligibleTies = 0.3;

    // From this load on, the bias of a fit on average ranks is most of the statistic, and the test has no power.
    private const double OverwhelmingTies = 2;

    // Two generations of 8 KB entries: about 17 MB at most.
    private static readonly BoundedCache<NullModel, NullDistribution> Shared = new(capacity: 1024, weigh: _ => 1);

    /// <summary>Tests a fit on the sample that it was fitted to. Null where the test cannot apply.</summary>
    public static TestResult? Run(GoodnessOfFit test, CopulaFit fit, RankedSample sample) =>
        Run(test, fit, sample, Shared);

    internal static TestResult? Run(
        GoodnessOfFit test, CopulaFit fit, RankedSample sample, BoundedCache<NullModel, NullDistribution> shared)
    {
        if (sample.Kendall is null || test.Objection(fit.Copula.Family) is not null
            || fit.Copula is { HasDensity: false, Parameters.Count: 0 })
        {
            return null;
        }

        try
        {
            var (statistic, distribution) = Prepare(test, fit, sample, shared);
            return double.IsFinite(statistic) && distribution.PValue(statistic) is var (pValue, replicates)
                ? new TestResult(test.Name, statistic, pValue, replicates)
                : null;
        }
        catch (Exception error) when (IsNumerical(error))
        {
            return null;
        }
    }

    /// <summary>Whether an error only says that a method failed on a sample, which must not stop a monitor.</summary>
    internal static bool IsNumerical(Exception error) =>
        error.GetBaseException() is EstimationException or ArithmeticException or ArgumentException;

    private static (double Statistic, NullDistribution Null) Prepare(
        GoodnessOfFit test, CopulaFit fit, RankedSample sample, BoundedCache<NullModel, NullDistribution> shared)
    {
        var (copula, reflected) = (fit.Copula.Unrotated, sample.Reflect(fit.Copula.Rotation));
        var (x, y) = (TiePattern.Of(reflected.DoubledRanksX), TiePattern.Of(reflected.DoubledRanksY));
        var (load, tau, kernels) = (x.Load + y.Load, sample.Kendall.GetValueOrDefault(), KernelBootstrap.Current);

        // The stronger the dependence, the finer the detail that ties hide. Only the default test is known to
        // tolerate as much as this. With fitted margins, the null depends on more than the ranks.
        var tolerance = NegligibleTies * (1 - Math.Abs(tau))
            * (test == GoodnessOfFit.EmpiricalCramerVonMises ? 1 : 0.1);
        if (load <= tolerance && fit.Joint is null)
        {
            return (Measure(copula), shared.Get(NullModel.Nearest(test, fit, tau), static model => model.Simulate()));
        }

        if (!NullDistributions.HaveKernel(fit))
        {
            fit = CensoredFit.ToTest(fit, sample);
            return (test.Statistic(fit.Copula, sample), NullDistributions.InGeneral(test, fit, sample));
        }

        // Ties bias the fit, so replicates come from the closest copula instead. Where the bias would swamp the
        // statistic as well, the sample and the replicates are all measured against their closest copulas.
        var closest = copula.Parameters.Count == 0 ? copula : kernels.Closest(copula.Family, reflected, x, y);
        return load >= OverwhelmingTies && copula.Parameters.Count > 0
            ? (Measure(closest), NullDistributions.ByKernel(test, closest, x, y, Refit.Distance))
            : (Measure(copula), NullDistributions.ByKernel(test, closest, x, y, Refit.Likelihood));

        double Measure(Copula against) => kernels.Covers(test, against, sample.Count)
            ? kernels.Statistic(test, against, reflected, x, y)
            : test.Statistic(against, reflected);
    }
}
