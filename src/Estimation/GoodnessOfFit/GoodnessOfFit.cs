namespace DependenceMonitor.Estimation;

/// <summary>A test of whether a sample could have come from a fitted family.</summary>
public sealed class GoodnessOfFit
{
    private readonly Func<Copula, RankedSample, double> statistic;

    private GoodnessOfFit(string name, Func<Copula, RankedSample, double> statistic) =>
        (Name, this.statistic) = (name, statistic);

    /// <summary>Σ(C_n − C_θ)² over the sample (Genest and Rémillard, 2008). The default.</summary>
    public static GoodnessOfFit EmpiricalCramerVonMises { get; } =
        new("empirical-cvm", (copula, sample) => new EmpiricalDistance(sample).CramerVonMises(copula));

    /// <summary>√n times the largest |C_n − C_θ| over the sample.</summary>
    public static GoodnessOfFit EmpiricalKolmogorovSmirnov { get; } =
        new("empirical-ks", (copula, sample) => new EmpiricalDistance(sample).KolmogorovSmirnov(copula));

    /// <summary>Every test.</summary>
    public static IReadOnlyList<GoodnessOfFit> All { get; } = [EmpiricalCramerVonMises, EmpiricalKolmogorovSmirnov];

    /// <summary>The name used in settings, on the command line and in JSON.</summary>
    public string Name { get; }

    /// <summary>The test of that name, in any case, or null.</summary>
    public static GoodnessOfFit? Find(string name) =>
        All.FirstOrDefault(test => test.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The statistic alone. For a rotated copula it is that of the reflected sample and the unrotated copula.</summary>
    public double Statistic(Copula copula, RankedSample sample) =>
        statistic(copula.Unrotated, sample.Reflect(copula.Rotation));

    /// <summary>Tests a fit by a parametric bootstrap that keeps the sample's ties.</summary>
    public TestResult Test(CopulaFit fit, RankedSample sample, long seed, int replicates = 1000)
    {
        var (copula, reflected) = (fit.Copula.Unrotated, sample.Reflect(fit.Copula.Rotation));
        var (family, observed, exceeding) = (copula.Family, statistic(copula, reflected), 0);
        int[] tiesX = [.. reflected.DoubledRanksX.Order()], tiesY = [.. reflected.DoubledRanksY.Order()];
        Parallel.For(0, replicates, index =>
        {
            var (u, v) = copula.Sample(sample.Count, new SeededRandom(seed, index));
            var replicate = new RankedSample(
                Array.ConvertAll(Ranks.Doubled(u), rank => tiesX[rank / 2 - 1]),
                Array.ConvertAll(Ranks.Doubled(v), rank => tiesY[rank / 2 - 1]));
            var position = fit.Estimator.Estimate(family, replicate, family.PositionOf(copula.Parameters));
            if (statistic(family.Build(family.ParametersAt(position)), replicate) >= observed)
            {
                Interlocked.Increment(ref exceeding);
            }
        });
        return new TestResult(Name, observed, (exceeding + 1.0) / (replicates + 1), replicates);
    }

    /// <summary>The test's name.</summary>
    public override string ToString() => Name;
}
