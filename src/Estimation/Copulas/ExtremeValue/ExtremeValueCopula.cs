namespace DependenceMonitor.Estimation;

/// <summary>
/// A copula C = exp(−ℓ(x, y)), where x = −ln u, y = −ln v and ℓ = (x + y)A(y/(x + y)) for a Pickands function A.
/// </summary>
public abstract class ExtremeValueCopula : Copula
{
    private protected ExtremeValueCopula(CopulaFamily family, params double[] parameters)
        : base(family, parameters)
    {
    }

    /// <inheritdoc/>
    public override double Kendall => Math.Max(0, 1 - Quadrature.OverUnitInterval(t =>
    {
        var (x, y) = LogSlopes(1 - t, t);
        return Math.Exp(x + y) / Elementary.Square(Exponent(1 - t, t, (x, y)));
    }));

    /// <inheritdoc/>
    public override double Spearman => 12 * Quadrature.OverUnitInterval(t => Math.Pow(1 + Pickands(t), -2) - 0.25);

    /// <inheritdoc/>
    public override double LowerTail => Pickands(0.5) == 0.5 ? 1 : 0;

    /// <inheritdoc/>
    public override double UpperTail => 2 - 2 * Pickands(0.5);

    /// <summary>
    /// The copula of a Pickands function of your own. It has a density unless the function has a kink.
    /// </summary>
    /// <param name="pickands">A on [0, 1]: convex, and between max(t, 1 − t) and 1.</param>
    /// <param name="derivative">A′. Without it, differences are used, and densities have about six digits.</param>
    /// <exception cref="ArgumentException">The function is not a Pickands function.</exception>
    public static ExtremeValueCopula FromPickands(
        Func<double, double> pickands, Func<double, double>? derivative = null)
    {
        ArgumentNullException.ThrowIfNull(pickands);
        var inBounds = Enumerable.Range(0, 1001).Select(i => i / 1000.0)
            .All(t => pickands(t) >= Math.Max(t, 1 - t) - 1e-12 && pickands(t) <= 1 + 1e-12);
        return inBounds && Shape.IsConvex(pickands, 0, 1)
            ? PickandsCopula.Create(pickands, derivative)
            : throw new ArgumentException(
                "A Pickands function must be convex, and lie between max(t, 1 - t) and 1.", nameof(pickands));
    }

    /// <summary>The Pickands function A(t).</summary>
    public double Pickands(double t) => Probability(t) is 0 or 1 ? 1 : Exponent(1 - t, t, LogSlopes(1 - t, t));

    internal override double CdfCore(double u, double v)
    {
        var (x, y) = (-Math.Log(u), -Math.Log(v));
        return Math.Exp(-Exponent(x, y, LogSlopes(x, y)));
    }

    internal override double ConditionalCore(double u, double v)
    {
        var (x, y) = (-Math.Log(u), -Math.Log(v));
        var slopes = LogSlopes(x, y);
        return Math.Exp(x - Exponent(x, y, slopes) + slopes.X);
    }

    internal override double LogDensityCore(double u, double v)
    {
        var (x, y) = (-Math.Log(u), -Math.Log(v));
        var slopes = LogSlopes(x, y);
        return x + y - Exponent(x, y, slopes) + Elementary.LogSumExp(slopes.X + slopes.Y, LogTwist(x, y));
    }

    internal override double KendallDistributionCore(double t) => KendallDistribution(t, Kendall);

    internal override Func<double, double> PrepareKendallDistribution()
    {
        var tau = Kendall;
        return t => KendallDistribution(t, tau);
    }

    /// <summary>ln ∂ℓ/∂x and ln ∂ℓ/∂y.</summary>
    private protected abstract (double X, double Y) LogSlopes(double x, double y);

    /// <summary>ln(−∂²ℓ/∂x∂y).</summary>
    private protected abstract double LogTwist(double x, double y);

    private static double KendallDistribution(double t, double tau) => t - (1 - tau) * t * Math.Log(t);

    // ℓ is homogeneous of degree one, so its slopes determine it.
    private static double Exponent(double x, double y, (double X, double Y) logSlopes) =>
        x * Math.Exp(logSlopes.X) + y * Math.Exp(logSlopes.Y);
}
