using static DependenceMonitor.Estimation.Elementary;

namespace DependenceMonitor.Estimation;

/// <summary>C = −ln(1 + (e^−θu − 1)(e^−θv − 1)/(e^−θ − 1))/θ.</summary>
internal sealed class FrankCopula : ArchimedeanCopula
{
    private readonly double theta;

    // ln|e^−θ − 1| and ln|θ|.
    private readonly double logSpan;
    private readonly double logTheta;

    private FrankCopula(double parameter)
        : base(Definition, parameter)
    {
        // The formulas are accurate for any small θ, so a tiny one stands in for the limit at 0.
        theta = Math.Abs(parameter) < 1e-20 ? 1e-20 : parameter;
        (logSpan, logTheta) = (LogAbsExpm1(-theta), Math.Log(Math.Abs(theta)));
    }

    public static CopulaFamily Definition { get; } = new(
        "frank", p => new FrankCopula(p[0]), CopulaParameter.Open("theta", double.NegativeInfinity).Fitted(-400, 400))
    {
        DistinctRotations = Rotations.None,
    };

    public override double Kendall => Math.Abs(theta) < 0.01
        ? Parameters[0] / 9 * (1 - theta * theta / 100)
        : Math.Sign(theta) * 4 * DebyeIntegral(_ => 1);

    public override double Spearman => Math.Abs(theta) < 0.01
        ? Parameters[0] / 6 * (1 - theta * theta / 75)
        : Math.Sign(theta) * 12 * DebyeIntegral(s => 2 * s - 1);

    internal override double CdfCore(double u, double v)
    {
        var logRatio = LogAbsExpm1(-theta * u) + LogAbsExpm1(-theta * v) - logSpan;
        if (theta < 0)
        {
            return -Log1pExp(logRatio) / theta;
        }

        // Under strong dependence the ratio rounds to 1, and what is left of it is a sum of two positive terms.
        return logRatio < -0.5
            ? -Log1mExp(logRatio) / theta
            : u - (LogAbsExpm1(-theta * v) + Log1pExp(LogOdds(u, v)) - logSpan) / theta;
    }

    internal override double ConditionalCore(double u, double v) => 1 / (1 + Math.Exp(LogOdds(u, v)));

    internal override double LogDensityCore(double u, double v)
    {
        if (Math.Abs(theta) > 150)
        {
            return logTheta + logSpan + theta * (u - v) - 2 * (LogAbsExpm1(-theta * v) + Log1pExp(LogOdds(u, v)));
        }

        var root = Math.Exp(0.5 * theta * (v - u));
        return logTheta + logSpan - Math.Log(Square(root * Expm1(-theta * v) + Expm1(-theta * (1 - v)) / root));
    }

    internal override double InverseConditionalCore(double u, double p)
    {
        var change = p * Expm1(-theta) / (p + (1 - p) * Math.Exp(-theta * u));
        if (change > -0.5 && Math.Abs(theta) < 500)
        {
            return -Log1p(change) / theta;
        }

        var logOdds = Log1p(-p) - Math.Log(p) - theta * u;
        return (Log1pExp(logOdds) - LogSumExp(-theta, logOdds)) / theta;
    }

    internal override double LogGenerator(double t)
    {
        // φ = ln(1 + e^z), which is e^z itself long before that underflows.
        var z = -theta * t + LogAbsExpm1(-theta * (1 - t)) - LogAbsExpm1(-theta * t);
        return z < -40 ? z : Math.Log(Log1pExp(z));
    }

    internal override double LogSlope(double t) => logTheta - LogAbsExpm1(theta * t);

    /// <summary>The log odds of V &gt; v given U = u.</summary>
    private double LogOdds(double u, double v) =>
        theta * (u - v) + LogAbsExpm1(-theta * (1 - v)) - LogAbsExpm1(-theta * v);

    /// <summary>The Debye integrals of τ and ρ, with the terms that cancel taken out of the integrand.</summary>
    private double DebyeIntegral(Func<double, double> weight)
    {
        var size = Math.Abs(theta);
        return Quadrature.OverUnitInterval(s => weight(s) * (s / 2 / Math.Tanh(size * s / 2) - 1 / size));
    }
}
