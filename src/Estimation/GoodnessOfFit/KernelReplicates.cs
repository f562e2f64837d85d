namespace DependenceMonitor.Estimation;

/// <summary>
/// Bootstrap replicates by the monitor's vector kernels: the same procedure as <see cref="ParametricBootstrap"/> and
/// many times faster, for the default families under the pseudo-likelihood.
/// </summary>
internal static class KernelReplicates
{
    public static bool Cover(CopulaFit fit, RankedSample sample) =>
        (fit.Estimator is PseudoLikelihoodEstimator or BayesEstimator)
        && KernelSet.Current.Find(fit.Copula.Unrotated, sample.Count, out _) is not null;

    /// <summary>A test's statistic on one sample for any copula, by a kernel where there is one.</summary>
    public static Func<Copula, double> Prepare(GoodnessOfFit test, RankedSample sample, Func<Copula, double> general)
    {
        var (x, y) = (TiePattern.Of(sample.DoubledRanksX), TiePattern.Of(sample.DoubledRanksY));

        // Only the elliptical CDFs are slow enough for it to matter.
        return copula => copula is EllipticalCopula && KernelBootstrap.Current.Covers(test, copula, sample.Count)
            ? KernelBootstrap.Current.Statistic(test, copula, sample, x, y)
            : general(copula);
    }

    /// <summary>For each replicate, the statistic of each test.</summary>
    public static List<double[]> Statistics(
        IReadOnlyList<GoodnessOfFit> tests, CopulaFit fit, RankedSample sample, BootstrapOptions options)
    {
        var (copula, reflected) = (CensoredFit.Of(fit.Copula, sample).Unrotated, sample.Reflect(fit.Copula.Rotation));
        var (x, y) = (TiePattern.Of(reflected.DoubledRanksX), TiePattern.Of(reflected.DoubledRanksY));
        return ParametricBootstrap.Repeat<double[]>(options, index =>
        {
            // Every test starts from the replicate's own seed, so all of them see the same draw.
            var kernels = KernelBootstrap.Current;
            (Copula Copula, RankedSample Sample)? refitted = null;
            return [.. tests.Select(test =>
            {
                var random = new SeededRandom(options.Seed, index);
                if (kernels.Covers(test, copula, sample.Count))
                {
                    return kernels.Replicate(test, copula, x, y, random);
                }

                refitted ??= kernels.Refitted(copula, x, y, random);
                return test.Statistic(refitted.Value.Copula, refitted.Value.Sample);
            })];
        });
    }
}
