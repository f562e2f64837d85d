using static DependenceMonitor.Estimation.Elementary;

namespace DependenceMonitor.Estimation;

/// <summary>C = max(u^−θ + v^−θ − 1, 0)^(−1/θ).</summary>
internal sealed class ClaytonCopula(double parameter) : ArchimedeanCopula(Definition, parameter)
{
    // The formulas are accurate for any small θ, so a tiny one stands in for the limit at 0.
    private readonly double theta = Math.Abs(parameter) < 1e-30 ? 1e-30 : parameter;

    // Negative θ gives part of the square no probability, so negative dependence is fitted by rotation.
    public static CopulaFamily Definition { get; } =
        new("clayton", p => new ClaytonCopula(p[0]), CopulaParameter.Closed("theta", -1).Fitted(0, 200)) { Sign = 1 };

    public override bool HasDensity => theta > -1;

    public override double Kendall => Parameters[0] / (theta + 2);

    public override double Spearman => theta == -1 ? -1 : Parameters[0] == 0 ? 0 : base.Spearman;

    public override double LowerTail => theta > 0 ? Math.Pow(2, -1 / theta) : 0;

    internal override double OpposedTail => theta == -1 ? 1 : 0;

    internal override double CdfCore(double u, double v) => u * Math.Exp(-Excess(-Math.Log(u), -Math.Log(v)) / theta);

    internal override double ConditionalCore(double u, double v) => theta == -1
        ? v >= 1 - u ? 1 : 0
        : Math.Exp(-(1 + 1 / theta) * Excess(-Math.Log(u), -Math.Log(v)));

    internal override double LogDensityCore(double u, double v)
    {
        var (x, y) = (-Math.Log(u), -Math.Log(v));
        var excess = Excess(x, y);
        return double.IsNegativeInfinity(excess)
            ? excess
            : Log1p(theta) + y + theta * (y - x) - (2 + 1 / theta) * excess;
    }

    internal override double InverseConditionalCore(double u, double p)
    {
        var rise = Expm1(-theta / (1 + theta) * Math.Log(p));
        return theta > 0
            ? Math.Exp(-Log1pExp(Math.Log(rise) - theta * Math.Log(u)) / theta)
            : Math.Exp(-Log1p(rise * Math.Pow(u, -theta)) / theta);
    }

    internal override double LogGenerator(double t) => LogAbsExpm1(-theta * Math.Log(t)) - Math.Log(Math.Abs(theta));

    internal override double LogSlope(double t) => -(theta + 1) * Math.Log(t);

    /// <summary>ln(1 + u^θ(v^−θ − 1)): u^−θ overflows under strong dependence, so it is factored out.</summary>
    private double Excess(double x, double y) => theta * y < 30
        ? Log1p(Math.Max(-1, Math.Exp(-theta * x) * Expm1(theta * y)))
        : Log1pExp(theta * (y - x) - Math.Exp(-theta * y));
}
