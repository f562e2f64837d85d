namespace DependenceMonitor.Estimation;

/// <summary>The mixture αM + βW + (1 − α − β)Π of the two Fréchet bounds and independence.</summary>
internal sealed class FrechetCopula(CopulaFamily family, double[] parameters, double alpha, double beta)
    : Copula(family, parameters)
{
    private readonly double _rest = Math.Max(0, 1 - alpha - beta);

    public static CopulaFamily Definition { get; } = new(
        "frechet",
        p => new FrechetCopula(Definition!, p, p[0], p[1]),
        CopulaParameter.Closed("alpha", 0, 1),
        CopulaParameter.Closed("beta", 0, 1))
    {
        HasDensity = false,
        DistinctRotations = Rotations.None,
        FirstRange = p => (0, 1 - p[1]),
    };

    public static CopulaFamily Mardia { get; } = new(
        "mardia",
        p => new FrechetCopula(Mardia!, p, p[0] * p[0] * (1 + p[0]) / 2, p[0] * p[0] * (1 - p[0]) / 2),
        CopulaParameter.Closed("theta", -1, 1))
    {
        HasDensity = false,
        DistinctRotations = Rotations.None,
    };

    public static CopulaFamily Comonotone { get; } = new("comonotone", p => new FrechetCopula(Comonotone!, p, 1, 0))
    {
        HasDensity = false,
        DistinctRotations = Rotations.None,
    };

    public static CopulaFamily Countermonotone { get; } =
        new("countermonotone", p => new FrechetCopula(Countermonotone!, p, 0, 1))
        {
            HasDensity = false,
            DistinctRotations = Rotations.None,
        };

    public override bool HasDensity => alpha == 0 && beta == 0;

    public override double Kendall => (alpha - beta) * (alpha + beta + 2) / 3;

    public override double Spearman => alpha - beta;

    public override double LowerTail => alpha;

    public override double UpperTail => alpha;

    internal override double OpposedTail => beta;

    internal override double CdfCore(double u, double v) =>
        alpha * Math.Min(u, v) + beta * Math.Max(u + v - 1, 0) + _rest * u * v;

    internal override double ConditionalCore(double u, double v) =>
        (v >= u ? alpha : 0) + (v >= 1 - u ? beta : 0) + _rest * v;

    internal override double LogDensityCore(double u, double v) => 0;

    internal override double InverseConditionalCore(double u, double p)
    {
        // Given u, V is uniform apart from an atom on each diagonal.
        ReadOnlySpan<(double Place, double Mass)> atoms =
            u < 0.5 ? [(u, alpha), (1 - u, beta)] : [(1 - u, beta), (u, alpha)];
        foreach (var (place, mass) in atoms)
        {
            if (p <= _rest * place + mass)
            {
                return p < _rest * place ? p / _rest : place;
            }

            p -= mass;
        }

        return _rest > 0 ? p / _rest : atoms[1].Place;
    }

    internal override Func<double, double> PrepareKendallDistribution() => KendallDistributionCore;

    internal override double KendallDistributionCore(double t)
    {
        // Each of the three parts of the mixture is asked how much of it lies where C ≤ t.
        var onDiagonal = Roots.Solve(u => Cdf(u, u), t, 0, 1);
        var onAntidiagonal = Cdf(0.5, 0.5) <= t ? 1 : 2 * Roots.Solve(u => alpha * u + _rest * u * (1 - u), t, 0, 0.5);
        var area = _rest == 0
            ? 0
            : 2 * Quadrature.Integrate(LevelBelowDiagonal, onDiagonal, 1, 1e-10) + onDiagonal * onDiagonal;
        return alpha * onDiagonal + beta * onAntidiagonal + _rest * area;

        double LevelBelowDiagonal(double u) =>
            Math.Min(t / (alpha + _rest * u), (t + beta * (1 - u)) / (alpha + beta + _rest * u));
    }
}
