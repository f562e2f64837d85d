namespace DependenceMonitor.Estimation;

/// <summary>What a null distribution depends on, apart from ties. It belongs to no pair.</summary>
/// <param name="Test">The test.</param>
/// <param name="Estimator">How each replicate is refitted.</param>
/// <param name="Copula">The unrotated copula that the replicates are drawn from.</param>
/// <param name="Count">The size of a replicate.</param>
internal sealed record NullModel(GoodnessOfFit Test, Estimator Estimator, Copula Copula, int Count)
{
    // Neighbours on these grids differ by about 4% in the scale of the statistic.
    private const double KernelStep = 1.0 / 15;
    private const int GeneralSteps = 64;

    // Replicates times points, so that one null distribution costs a large window no more than about a second.
    private const int MostPoints = 16_000_000;

    private static readonly BootstrapPlan SharedPlan = new(Fewest: 256, Exceedances: 24, Most: 2048);
    private static readonly BootstrapPlan TiedPlan = new(Fewest: 32, Exceedances: 6, Most: 512);
    private static readonly BootstrapPlan GeneralPlan = new(Fewest: 32, Exceedances: 6, Most: 256);

    /// <summary>The null distribution of a fit with margins, which depends on more than the ranks.</summary>
    public static NullDistribution WithMargins(GoodnessOfFit test, CopulaFit fit, RankedSample sample)
    {
        var random = new SeededRandom(sample.Count);
        return new(GeneralPlan, () => GeneralReplicate(test, fit, sample, random));
    }

    /// <summary>The nearest model on a grid of parameters and, for large samples, of sizes.</summary>
    public NullModel OnGrid(double tau)
    {
        var family = Copula.Family;
        var parameters = KernelSet.Current.Find(Copula, Count, out var theta) is { } kernel
            ? kernel.ToParameters(kernel.Snap(theta, KernelStep).Clamp(kernel.Lower, kernel.Upper))
            : family.ParametersAt(Array.ConvertAll(family.PositionOf(Copula.Parameters), Snap));

        // This statistic's law settles as n grows, and the later the stronger the dependence is.
        var settled = Math.Abs(tau) switch { < 0.7 => 2_000, < 0.9 => 8_000, _ => 32_000 };
        var count = Test == GoodnessOfFit.EmpiricalCramerVonMises ? Math.Min(Count, settled) : Count;
        return this with { Copula = family.Build(parameters), Count = count };

        double Snap(double position)
        {
            var steps = GeneralSteps / family.Parameters.Count;
            return Math.Round(position * steps) / steps;
        }
    }

    /// <summary>The null distribution for samples without ties.</summary>
    public NullDistribution Simulate() => Simulate(TiePattern.None(Count), TiePattern.None(Count), SharedPlan);

    /// <summary>The null distribution for samples with these ties.</summary>
    public NullDistribution Simulate(TiePattern x, TiePattern y) => Simulate(x, y, TiedPlan);

    public bool Equals(NullModel? other) =>
        other is not null
        && (Test, Estimator, Copula.Family, Count) == (other.Test, other.Estimator, other.Copula.Family, other.Count)
        && Copula.Parameters.SequenceEqual(other.Copula.Parameters);

    public override int GetHashCode() => HashCode.Combine(Test, Copula.Family, Count, Copula.Parameters.Sum());

    private static double GeneralReplicate(GoodnessOfFit test, CopulaFit fit, RankedSample ties, SeededRandom random)
    {
        var options = new BootstrapOptions { Seed = (long)random.NextUInt64(), Replicates = 1, Threads = 1 };
        var found = ParametricBootstrap.Run(
            fit, ties, options, (copula, drawn) => Tuple.Create(test.Statistic(copula, drawn)));
        return found is [var statistic] ? statistic.Item1 : double.NaN;
    }

    private NullDistribution Simulate(TiePattern x, TiePattern y, BootstrapPlan fastPlan)
    {
        // Each model has its own seed, so that simulation errors average out instead of pulling every pair one way.
        var random = new SeededRandom(
            [Count, Copula.Family.Name.Sum(c => c), .. Copula.Parameters.Select(p => (long)Math.Round(p * 1e4))]);
        if (Estimator != Estimator.PseudoLikelihood || KernelSet.Current.Find(Copula, Count, out _) is null)
        {
            var fit = new CopulaFit(Copula, logLikelihood: null, Count, onBoundary: false, Estimator);
            var ties = new RankedSample(x.Average, y.Average);
            return new(Within(GeneralPlan), () => GeneralReplicate(Test, fit, ties, random));
        }

        if (KernelBootstrap.Current.Covers(Test, Copula, Count))
        {
            return new(Within(fastPlan), () => KernelBootstrap.Current.Replicate(Test, Copula, x, y, random));
        }

        return new(Within(GeneralPlan), () =>
        {
            var (refitted, drawn) = KernelBootstrap.Current.Refitted(Copula, x, y, random);
            return Test.Statistic(refitted, drawn);
        });
    }

    private BootstrapPlan Within(BootstrapPlan plan)
    {
        var most = Math.Clamp(MostPoints / Count, 64, plan.Most);
        return plan with { Fewest = Math.Min(plan.Fewest, most / 4), Most = most };
    }
}
