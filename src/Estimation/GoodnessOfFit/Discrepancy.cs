namespace DependenceMonitor.Estimation;

/// <summary>The ways in which a sample can differ from a fitted copula. Each test reads one figure from them.</summary>
internal interface IDiscrepancy
{
    EmpiricalGaps Empirical { get; }

    KendallDistance Kendall { get; }

    ChiSquareDistance Rosenblatt { get; }

    /// <summary>For a Gaussian copula only.</summary>
    ChiSquareDistance Mahalanobis { get; }
}

/// <summary>Those of a pair. A rotated copula is measured as the plain one on the reflected sample.</summary>
internal sealed class PairDiscrepancy(Copula fitted, RankedSample sample) : IDiscrepancy
{
    private readonly Copula _copula = fitted.Unrotated;

    // The empirical copula is exact at the ends of a group of ties. The other tests need a rank for each value.
    public EmpiricalGaps Empirical => new EmpiricalDistance(Complete(keepTies: true)).From(_copula);

    public KendallDistance Kendall => field ??= new(Sample.Dominated, _copula.PrepareKendallDistribution());

    public ChiSquareDistance Rosenblatt => field ??= new(
        Enumerable.Range(0, Sample.Count).Select(i => ChiSquareDistance.SquaredScore(Sample.U[i])
            + ChiSquareDistance.SquaredScore(_copula.Conditional(Sample.U[i], Sample.V[i]))),
        dimension: 2);

    // For normal scores y, yᵀR⁻¹y is the sum of the same two squares, which need no CDF on the way.
    public ChiSquareDistance Mahalanobis => field ??= new(
        Sample.DoubledRanksX.Zip(Sample.DoubledRanksY, (x, y) =>
        {
            var scores = NormalScores.For(Sample.Count);
            var rho = _copula.Parameters[0];
            return scores[x] * scores[x] + Elementary.Square(scores[y] - rho * scores[x]) / ((1 - rho) * (1 + rho));
        }),
        dimension: 2);

    private RankedSample Sample => field ??= Complete(keepTies: false);

    private RankedSample Complete(bool keepTies) =>
        Imputation.Complete(sample, fitted, keepTies).Reflect(fitted.Rotation);
}
