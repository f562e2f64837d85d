namespace DependenceMonitor.Estimation;

public abstract partial class ArchimedeanCopula
{
    /// <summary>The copula of a generator of your own.</summary>
    /// <param name="generator">φ on [0, 1]: convex, falling and 0 at 1. It may be infinite at 0.</param>
    /// <param name="derivative">φ′. Without it, differences are used, and densities have about six digits.</param>
    /// <exception cref="ArgumentException">The function is not a generator.</exception>
    public static ArchimedeanCopula FromGenerator(
        Func<double, double> generator, Func<double, double>? derivative = null)
    {
        ArgumentNullException.ThrowIfNull(generator);
        if (!(Math.Abs(generator(1)) <= 1e-12 * generator(0.5)) || !Shape.IsConvex(generator, 0.01, 1)
            || !(generator(0.99) > 0))
        {
            throw new ArgumentException("A generator must be convex, and fall to 0 at t = 1.", nameof(generator));
        }

        // Where φ(0) is finite, differences taken any closer to 0 are rounding noise.
        var nearest = double.IsFinite(generator(0)) ? 1e-8 : 0;
        derivative ??= t => Derivatives.OnUnitInterval(generator, Math.Max(t, nearest));
        return GeneratedCopula.Create(
            "archimedean", t => Math.Log(Math.Max(0, generator(t))), t => Math.Log(Math.Max(0, -derivative(t))));
    }

    /// <summary>The copula with generator φ(t^α), for α in (0, 1].</summary>
    public ArchimedeanCopula InnerPower(double alpha) => alpha is > 0 and <= 1
        ? GeneratedCopula.Create(
            $"inner power {CopulaParameter.Format(alpha)} of {this}",
            t => LogGenerator(Math.Pow(t, alpha)),
            t => LogSlope(Elementary.Interior(Math.Pow(t, alpha))) + Math.Log(alpha) + (alpha - 1) * Math.Log(t))
        : throw new ArgumentOutOfRangeException(nameof(alpha), alpha, "An inner power must be in (0, 1].");

    /// <summary>The copula with generator φ(t)^β, for β ≥ 1. It adds upper tail dependence.</summary>
    public ArchimedeanCopula OuterPower(double beta) => beta is >= 1 and < double.PositiveInfinity
        ? GeneratedCopula.Create(
            $"outer power {CopulaParameter.Format(beta)} of {this}",
            t => beta * LogGenerator(t),
            t => Math.Log(beta) + (beta - 1) * LogGenerator(t) + LogSlope(t))
        : throw new ArgumentOutOfRangeException(nameof(beta), beta, "An outer power must be in [1, inf).");
}
