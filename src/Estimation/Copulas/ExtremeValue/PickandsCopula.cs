namespace DependenceMonitor.Estimation;

/// <summary>An extreme-value copula that is known only by its Pickands function.</summary>
internal sealed class PickandsCopula(CopulaFamily family, Func<double, double> pickands, Func<double, double> slope)
    : ExtremeValueCopula(family)
{
    public static PickandsCopula Create(Func<double, double> pickands, Func<double, double>? slope)
    {
        var smooth = !Shape.HasKink(pickands, 0.01, 0.99);

        // A wide stencil would overshoot beside a kink.
        slope ??= smooth
            ? t => Derivatives.OnUnitInterval(pickands, Math.Clamp(t, 1e-7, 1 - 1e-7))
            : t => (pickands(Math.Min(1, t + 1e-7)) - pickands(Math.Max(0, t - 1e-7)))
                / (Math.Min(1, t + 1e-7) - Math.Max(0, t - 1e-7));
        PickandsCopula? copula = null;
        var family = new CopulaFamily("extreme-value", _ => copula!) { HasDensity = smooth };
        return copula = new PickandsCopula(family, pickands, slope);
    }

    private protected override (double X, double Y) LogSlopes(double x, double y)
    {
        var t = Elementary.Interior(y / (x + y));
        var (value, rise) = (pickands(t), slope(t));
        return (Math.Log(Math.Max(0, value - t * rise)), Math.Log(Math.Max(0, value + (1 - t) * rise)));
    }

    private protected override double LogTwist(double x, double y)
    {
        var t = y / (x + y);
        return Math.Log(Math.Max(0, t * (1 - t) * Derivatives.OnUnitInterval(slope, t) / (x + y)));
    }
}
