namespace DependenceMonitor.Estimation;

/// <summary>Maximises the likelihood of the pseudo-observations (Genest, Ghoudi and Rivest, 1995).</summary>
internal sealed class PseudoLikelihoodEstimator() : Estimator("pseudo-likelihood")
{
    internal override double[] Estimate(CopulaFamily family, RankedSample sample, double[]? start)
    {
        if (!family.HasDensity)
        {
            throw new EstimationException($"{family} has no density.");
        }

        var likelihood = family.LikelihoodOf(sample);
        return ParameterSearch.Minimize(family, sample, parameters => -likelihood(parameters), start);
    }
}
