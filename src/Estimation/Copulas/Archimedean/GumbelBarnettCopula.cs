namespace DependenceMonitor.Estimation;

/// <summary>C = uv·exp(−δxy), with x = −ln u and y = −ln v.</summary>
internal sealed class GumbelBarnettCopula(double delta) : ArchimedeanCopula(Definition, delta)
{
    public static CopulaFamily Definition { get; } =
        new("gumbel-barnett", p => new GumbelBarnettCopula(p[0]), CopulaParameter.Closed("delta", 0, 1)) { Sign = -1 };

    internal override double CdfCore(double u, double v) => u * v * Math.Exp(-delta * Math.Log(u) * Math.Log(v));

    internal override double ConditionalCore(double u, double v) =>
        v * Math.Exp(-delta * Math.Log(u) * Math.Log(v)) * (1 - delta * Math.Log(v));

    internal override double LogDensityCore(double u, double v)
    {
        var (x, y) = (-Math.Log(u), -Math.Log(v));
        return Math.Log(1 - delta + delta * (x + y + delta * x * y)) - delta * x * y;
    }

    // φ = ln(1 + δx)/δ, which tends to x as δ falls to 0.
    internal override double LogGenerator(double t) =>
        Math.Log(delta == 0 ? -Math.Log(t) : Elementary.Log1p(-delta * Math.Log(t)) / delta);

    internal override double LogSlope(double t) => -Math.Log(t) - Elementary.Log1p(-delta * Math.Log(t));
}
