namespace DependenceMonitor.Estimation;

/// <summary>A copula with φ(C(u, v)) = φ(u) + φ(v), for a convex generator φ that falls to φ(1) = 0.</summary>
public abstract partial class ArchimedeanCopula : Copula
{
    private protected ArchimedeanCopula(CopulaFamily family, params double[] parameters)
        : base(family, parameters)
    {
    }

    /// <inheritdoc/>
    public override double Kendall => 1 - 4 * Quadrature.OverUnitInterval(GeneratorOverSlope);

    /// <summary>φ(t), which the copula fixes only up to a constant factor.</summary>
    public double Generator(double t) => Probability(t) == 1 ? 0 : Math.Exp(LogGenerator(t));

    /// <summary>The v at which C(u, v) = <paramref name="level"/>; for level 0, the largest such v.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="u"/> is below the level.</exception>
    public double LevelCurve(double level, double u)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Probability(u), Probability(level));
        return u == level ? 1 : u == 1 ? level : LevelCore(level, u);
    }

    /// <summary>ln φ(t). Generators overflow under strong dependence, so they are kept as logarithms.</summary>
    internal abstract double LogGenerator(double t);

    /// <summary>ln(−φ′(t)).</summary>
    internal abstract double LogSlope(double t);

    internal override double KendallDistributionCore(double t) => t + GeneratorOverSlope(t);

    internal override Func<double, double> PrepareKendallDistribution() => KendallDistributionCore;

    internal override double LevelCore(double t, double u)
    {
        var whole = LogGenerator(t);
        return InverseGenerator(whole + Elementary.Log1mExp(Math.Min(0, LogGenerator(u) - whole)));
    }

    /// <summary>The t at which ln φ(t) has the given value, or 0 if φ never gets so high.</summary>
    private protected double InverseGenerator(double logValue) => logValue >= LogGenerator(0)
        ? 0
        : Math.Exp(Roots.Solve(s => LogGenerator(Elementary.Interior(Math.Exp(s))), logValue, -690, 0, 1e-16));

    // A user's generator can overflow or underflow at an end, where the ratio is negligible.
    private double GeneratorOverSlope(double t) =>
        Math.Exp(LogGenerator(t) - LogSlope(t)) is var ratio && double.IsFinite(ratio) ? ratio : 0;
}
