namespace DependenceMonitor.Estimation;

/// <summary>What the null distribution of a sample without ties depends on. It belongs to no pair.</summary>
/// <param name="Test">The test.</param>
/// <param name="Estimator">How each replicate is refitted.</param>
/// <param name="Copula">The unrotated copula that the replicates are drawn from.</param>
/// <param name="Count">The size of a replicate.</param>
internal sealed record NullModel(GoodnessOfFit Test, Estimator Estimator, Copula Copula, int Count)
{
    // Neighbours on these grids differ by about 4% in the scale of the statistic.
    private const double KernelStep = 1.0 / 15;
    private const int GeneralSteps = 64;

    /// <summary>The model of a fit, on a grid of parameters and, for large samples, of sizes.</summary>
    public static NullModel Nearest(GoodnessOfFit test, CopulaFit fit, double tau)
    {
        var family = fit.Copula.Family;
        var parameters = KernelSet.Current.Find(fit.Copula, fit.Count, out var theta) is { } kernel
            ? kernel.ToParameters(kernel.Snap(theta, KernelStep).Clamp(kernel.Lower, kernel.Upper))
            : family.ParametersAt(Array.ConvertAll(family.PositionOf(fit.Copula.Parameters), Snap));

        // This statistic's law settles as n grows, and the later the stronger the dependence is.
        var settled = Math.Abs(tau) switch { < 0.7 => 2_000, < 0.9 => 8_000, _ => 32_000 };
        var count = test == GoodnessOfFit.EmpiricalCramerVonMises ? Math.Min(fit.Count, settled) : fit.Count;
        return new NullModel(test, fit.Estimator, family.Build(parameters), count);

        double Snap(double position)
        {
            var steps = GeneralSteps / family.Parameters.Count;
            return Math.Round(position * steps) / steps;
        }
    }

    public NullDistribution Simulate()
    {
        var none = TiePattern.None(Count);
        var fit = new CopulaFit(Copula, logLikelihood: null, Count, onBoundary: false, Estimator);
        return NullDistributions.HaveKernel(fit)
            ? NullDistributions.ByKernel(Test, Copula, none, none, Refit.Likelihood)
            : NullDistributions.InGeneral(Test, fit, new RankedSample(none.Average, none.Average));
    }

    public bool Equals(NullModel? other) =>
        other is not null
        && (Test, Estimator, Copula.Family, Count) == (other.Test, other.Estimator, other.Copula.Family, other.Count)
        && Copula.Parameters.SequenceEqual(other.Copula.Parameters);

    public override int GetHashCode() => HashCode.Combine(Test, Copula.Family, Count, Copula.Parameters.Sum());
}
