namespace DependenceMonitor.Estimation;

/// <summary>
/// Matches M_k = E[C(U, V)^k] with the mean of C_n^k over the sample, for k up to the number of parameters.
/// </summary>
internal sealed class MomentEstimator() : RankEstimator("moments")
{
    /// <summary>The sample's M₁ and M₂.</summary>
    public static (double First, double Second) Of(RankedSample sample)
    {
        // A tie counts as half below, as it would on average if ties were broken at random.
        var (x, y, n) = (sample.DoubledRanksX, sample.DoubledRanksY, sample.Count);
        var surplus = sample.ConcordanceSurplus;
        double[] levels = [.. surplus.Select((excess, i) => (excess + x[i] + y[i] - n + 1) / (4.0 * n))];
        return (levels.Average(), levels.Average(Elementary.Square));
    }

    protected override double[] Estimate(CopulaFamily family, RankedSample sample, double[]? start)
    {
        var (first, second) = Of(sample);
        if (family.Parameters.Count == 1)
        {
            return ParameterSearch.Invert(family, FirstMoment, first, [0]);
        }

        // The moments are those of the Kendall distribution, which determines an Archimedean copula and few others.
        var member = family.Build(family.ParametersAt([.. family.Parameters.Select(_ => 0.5)]));
        if (member is not (ArchimedeanCopula or FrechetCopula))
        {
            throw new EstimationException(
                $"The moments of C(U, V) cannot tell the parameters of {family} apart. "
                + "Use pseudo-likelihood or distance.");
        }

        // M₂ mostly follows M₁, so the gap between their errors is what the second parameter must close.
        double Mismatch(double[] parameters)
        {
            var copula = family.Build(parameters);
            var (one, two) = (FirstMoment(copula) - first, SecondMoment(copula) - second);
            return one * one + 10 * Elementary.Square(two - one);
        }

        return ParameterSearch.Minimize(family, sample.Kendall ?? 0, Mismatch, start, tolerance: 1e-15);
    }

    private static double FirstMoment(Copula copula) => (copula.Kendall + 1) / 4;

    private static double SecondMoment(Copula copula) =>
        Quadrature.OverUnitInterval(t => 2 * t * (1 - copula.KendallDistribution(t)));
}
