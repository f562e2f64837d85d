namespace DependenceMonitor.Estimation;

/// <summary>
/// A test of whether a sample could have come from a fitted family. P-values come from a parametric bootstrap that
/// gives each replicate the sample's ties and fits it again.
/// </summary>
public sealed class GoodnessOfFit
{
    private readonly Func<Copula, RankedSample, double> _statistic;
    private readonly Func<CopulaFamily, string?>? _objection;

    private GoodnessOfFit(
        string name, Func<Copula, RankedSample, double> statistic, Func<CopulaFamily, string?>? objection = null) =>
        (Name, _statistic, _objection) = (name, statistic, objection);

    /// <summary>Σ(C_n − C_θ)² over the sample (Genest and Rémillard, 2008). The default.</summary>
    public static GoodnessOfFit EmpiricalCramerVonMises { get; } =
        new("empirical-cvm", (copula, sample) => new EmpiricalDistance(sample).CramerVonMises(copula));

    /// <summary>√n times the largest |C_n − C_θ| over the sample.</summary>
    public static GoodnessOfFit EmpiricalKolmogorovSmirnov { get; } =
        new("empirical-ks", (copula, sample) => new EmpiricalDistance(sample).KolmogorovSmirnov(copula));

    /// <summary>n∫(K_n − K_θ)² dK_θ for the Kendall distribution K (Genest, Quessy and Rémillard, 2006).</summary>
    public static GoodnessOfFit KendallCramerVonMises { get; } =
        new("kendall-cvm", (copula, sample) => new KendallDistance(copula, sample).CramerVonMises);

    /// <summary>√n·sup|K_n − K_θ|.</summary>
    public static GoodnessOfFit KendallKolmogorovSmirnov { get; } =
        new("kendall-ks", (copula, sample) => new KendallDistance(copula, sample).KolmogorovSmirnov);

    /// <summary>n∫(K_n − K_θ)² dt over the whole unit interval (Wang and Wells).</summary>
    public static GoodnessOfFit WangWells { get; } = WangWellsFrom(0);

    /// <summary>
    /// The Anderson–Darling distance of Rosenblatt's transform from χ²₂ (Breymann, Dias and Embrechts, 2003).
    /// </summary>
    public static GoodnessOfFit RosenblattAndersonDarling { get; } = new(
        "rosenblatt-ad",
        (copula, sample) => ChiSquareDistance.Rosenblatt(copula, sample).AndersonDarling,
        NeedsDensity);

    /// <summary>The squared distance from 1 of a kernel density of the same values' χ²₂ CDF (Chen and Fan).</summary>
    public static GoodnessOfFit RosenblattKernel { get; } = new(
        "rosenblatt-kde",
        (copula, sample) => ChiSquareDistance.Rosenblatt(copula, sample).KernelDistance,
        NeedsDensity);

    /// <summary>The largest gap between yᵀR⁻¹y on normal scores and χ²₂ (Malevergne and Sornette, 2003).</summary>
    public static GoodnessOfFit GaussianKolmogorovSmirnov { get; } = new(
        "gaussian-ks", (copula, sample) => ChiSquareDistance.Mahalanobis(copula, sample).LargestGap, NeedsGaussian);

    /// <summary>The same gap divided by √(F(1 − F)), which weighs the tails.</summary>
    public static GoodnessOfFit GaussianAndersonDarling { get; } = new(
        "gaussian-ad",
        (copula, sample) => ChiSquareDistance.Mahalanobis(copula, sample).LargestWeightedGap,
        NeedsGaussian);

    /// <summary>Every test.</summary>
    public static IReadOnlyList<GoodnessOfFit> All { get; } =
    [
        EmpiricalCramerVonMises, EmpiricalKolmogorovSmirnov, KendallCramerVonMises, KendallKolmogorovSmirnov, WangWells,
        RosenblattAndersonDarling, RosenblattKernel, GaussianKolmogorovSmirnov, GaussianAndersonDarling,
    ];

    /// <summary>The name used in settings, on the command line and in JSON.</summary>
    public string Name { get; }

    /// <summary>The test of that name, in any case, or null.</summary>
    public static GoodnessOfFit? Find(string name) =>
        All.FirstOrDefault(test => test.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The test of Wang and Wells with its integral starting at ξ, which leaves the lower tail out.</summary>
    public static GoodnessOfFit WangWellsFrom(double xi) => xi is >= 0 and < 1
        ? new("wang-wells", (copula, sample) => new KendallDistance(copula, sample).WangWells(xi))
        : throw new ArgumentOutOfRangeException(nameof(xi), xi, "The integral must start in [0, 1).");

    /// <summary>Runs several tests of one fit on the same replicates, each with the result that it has alone.</summary>
    /// <exception cref="EstimationException">A test does not apply to the fitted family.</exception>
    public static IReadOnlyList<TestResult> TestAll(
        IReadOnlyList<GoodnessOfFit> tests, CopulaFit fit, RankedSample sample, BootstrapOptions options)
    {
        ArgumentNullException.ThrowIfNull(tests);
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(sample);
        ArgumentNullException.ThrowIfNull(options);
        if (tests.Count == 0)
        {
            return [];
        }

        fit = CensoredFit.ToTest(fit, sample);

        // The sample is measured as its replicates are, which for a Bayesian fit is at the posterior's mode.
        var fitted = fit.Estimator is BayesEstimator ? fit.Estimator.Refit(fit, sample) : fit.Copula;
        double[] observed = [.. tests.Select(test => test.Statistic(fitted, sample))];
        var replicates = KernelReplicates.Cover(fit, sample)
            ? KernelReplicates.Statistics(tests, fit, sample, options)
            : ParametricBootstrap.Run(fit, sample, options, Statistics);
        return [.. tests.Select((test, i) => TestResult.Of(test, observed[i], replicates.Select(values => values[i])))];

        double[] Statistics(Copula copula, RankedSample data) =>
            [.. tests.Select(test => KernelReplicates.Prepare(test, data, same => test.Statistic(same, data))(copula))];
    }

    /// <summary>Why this test does not apply to a family, or null if it does.</summary>
    public string? Objection(CopulaFamily family) =>
        _objection?.Invoke(family) is { } reason ? $"{Name} {reason}" : null;

    /// <summary>
    /// The statistic alone. For a rotated copula it is that of the reflected sample and the unrotated copula.
    /// </summary>
    /// <exception cref="EstimationException">The test does not apply to the copula's family.</exception>
    public double Statistic(Copula copula, RankedSample sample)
    {
        ArgumentNullException.ThrowIfNull(copula);
        ArgumentNullException.ThrowIfNull(sample);
        return Objection(copula.Family) is { } reason
            ? throw new EstimationException(reason)
            : _statistic(copula.Unrotated, sample.Reflect(copula.Rotation));
    }

    /// <summary>Tests a fit on the sample that it was fitted to, using all cores.</summary>
    /// <exception cref="EstimationException">The test does not apply to the fitted family.</exception>
    public TestResult Test(CopulaFit fit, RankedSample sample, long seed, int replicates = 1000) =>
        TestAll([this], fit, sample, new BootstrapOptions { Seed = seed, Replicates = replicates })[0];

    /// <summary>The test's name.</summary>
    public override string ToString() => Name;

    private static string? NeedsDensity(CopulaFamily family) =>
        family.HasDensity ? null : $"needs a density on the whole square, which {family} lacks.";

    private static string? NeedsGaussian(CopulaFamily family) =>
        family == CopulaFamily.Gaussian ? null : "tests only the gaussian family.";
}
