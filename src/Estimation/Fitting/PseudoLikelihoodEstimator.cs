namespace DependenceMonitor.Estimation;

/// <summary>Maximises the likelihood of the pseudo-observations.</summary>
internal sealed class PseudoLikelihoodEstimator() : RankEstimator("pseudo-likelihood")
{
    public static double[] Maximize(CopulaFamily family, RankedSample sample, double[]? start)
    {
        var likelihood = family.LikelihoodOf(sample);
        return ParameterSearch.Minimize(family, sample, parameters => -likelihood(parameters), start);
    }

    internal override double[]? StandardErrors(CopulaFit fit, RankedSample sample)
    {
        var (family, reflected) = (fit.Copula.Family, sample.Reflect(fit.Copula.Rotation));
        double[] parameters = [.. fit.Copula.Parameters];
        var sandwich = new RankSandwich(
            values =>
            {
                var copula = family.Build(values);
                return point => copula.LogDensityCore(point[0], point[1]);
            },
            parameters,
            ParameterSearch.DifferenceSteps(family, parameters),
            [reflected.DoubledRanksX, reflected.DoubledRanksY]);

        // By convention, and as in R, the error of Student's ρ takes ν as known.
        return family == CopulaFamily.Student
            ? [sandwich.StandardErrors(1)?[0] ?? double.NaN, sandwich.StandardErrors(2)?[1] ?? double.NaN]
            : sandwich.StandardErrors(parameters.Length);
    }

    protected override double[] Estimate(CopulaFamily family, RankedSample sample, double[]? start) =>
        Maximize(family, sample, start);
}
