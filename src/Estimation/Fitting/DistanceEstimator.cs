namespace DependenceMonitor.Estimation;

/// <summary>Minimises the Cramér–von Mises distance to the empirical copula.</summary>
internal sealed class DistanceEstimator() : RankEstimator("distance")
{
    private protected override bool NeedsDensity => false;

    protected override double[] Estimate(CopulaFamily family, RankedSample sample, double[]? start)
    {
        var distance = KernelReplicates.Prepare(
            GoodnessOfFit.EmpiricalCramerVonMises, sample, new EmpiricalDistance(sample).CramerVonMises);
        return ParameterSearch.Minimize(
            family, sample, parameters => distance(family.Build(parameters)), start, tolerance: 1e-8);
    }
}
