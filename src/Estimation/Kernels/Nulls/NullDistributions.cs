namespace DependenceMonitor.Estimation;

/// <summary>The two ways to simulate a null distribution, and how many replicates each can afford.</summary>
internal static class NullDistributions
{
    // Replicates times points, so that one null distribution costs a large window no more than about a second.
    private const int MostPoints = 16_000_000;

    private static readonly BootstrapPlan UntiedPlan = new(Fewest: 256, Exceedances: 24, Most: 2048);
    private static readonly BootstrapPlan TiedPlan = new(Fewest: 32, Exceedances: 6, Most: 512);
    private static readonly BootstrapPlan SlowPlan = new(Fewest: 32, Exceedances: 6, Most: 256);

    public static bool HaveKernel(CopulaFit fit) =>
        fit.Estimator == Estimator.PseudoLikelihood && KernelSet.Current.Find(fit.Copula, fit.Count, out _) is not null;

    /// <summary>Replicates of an unrotated copula that has a kernel, with these ties.</summary>
    public static NullDistribution ByKernel(GoodnessOfFit test, Copula copula, TiePattern x, TiePattern y, Refit refit)
    {
        var count = x.Average.Length;
        var random = RandomFor(copula, count);
        if (KernelBootstrap.Current.Covers(test, copula, count))
        {
            var plan = Afford(x.HasTies || y.HasTies ? TiedPlan : UntiedPlan, count);
            return new(plan, () => KernelBootstrap.Current.Replicate(test, copula, x, y, random, refit));
        }

        return new(Afford(SlowPlan, count), () =>
        {
            var (refitted, drawn) = KernelBootstrap.Current.Refitted(copula, x, y, random, refit);
            return test.Statistic(refitted, drawn);
        });
    }

    /// <summary>Replicates of any fit, with the ties of a sample.</summary>
    public static NullDistribution InGeneral(GoodnessOfFit test, CopulaFit fit, RankedSample sample)
    {
        var (plan, random) = (Afford(SlowPlan, sample.Count), RandomFor(fit.Copula, sample.Count));
        var batch = new Queue<Tuple<double>>();
        return new(plan, () =>
        {
            if (batch.Count == 0)
            {
                var options = new BootstrapOptions { Seed = (long)random.NextUInt64(), Replicates = 16, Threads = 1 };
                batch = new(ParametricBootstrap.Run(fit, sample, options, Measure));
            }

            return batch.TryDequeue(out var statistic) ? statistic.Item1 : double.NaN;
        });

        Tuple<double> Measure(Copula refitted, RankedSample drawn) => new(test.Statistic(refitted, drawn));
    }

    // Each model has its own seed, so that simulation errors average out instead of pulling every pair one way.
    private static SeededRandom RandomFor(Copula copula, int count) =>
        new([count, copula.Family.Name.Sum(c => c), .. copula.Parameters.Select(p => (long)Math.Round(p * 1e4))]);

    private static BootstrapPlan Afford(BootstrapPlan plan, int count)
    {
        var most = Math.Clamp(MostPoints / count, 64, plan.Most);
        return plan with { Fewest = Math.Min(plan.Fewest, most / 4), Most = most };
    }
}
