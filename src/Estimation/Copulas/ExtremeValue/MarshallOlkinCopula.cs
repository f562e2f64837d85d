namespace DependenceMonitor.Estimation;

/// <summary>C = min(u^(1−α)v, uv^(1−β)), with a common shock along the curve u^α = v^β.</summary>
internal sealed class MarshallOlkinCopula(double alpha, double beta) : ExtremeValueCopula(Definition, alpha, beta)
{
    public static CopulaFamily Definition { get; } = new(
        "marshall-olkin",
        p => new MarshallOlkinCopula(p[0], p[1]),
        CopulaParameter.Closed("alpha", 0, 1),
        CopulaParameter.Closed("beta", 0, 1))
    {
        HasDensity = false,
        Sign = 1,
    };

    public override bool HasDensity => alpha * beta == 0;

    public override double Kendall => HasDensity ? 0 : alpha * beta / (alpha + beta - alpha * beta);

    public override double Spearman => HasDensity ? 0 : 3 * alpha * beta / (2 * alpha + 2 * beta - alpha * beta);

    internal override double InverseConditionalCore(double u, double p)
    {
        if (HasDensity)
        {
            return p;
        }

        var belowShock = alpha == 1 ? 1 : p * Math.Pow(u, alpha) / (1 - alpha);
        return Math.Max(Math.Min(belowShock, Math.Pow(u, alpha / beta)), Math.Pow(p, 1 / (1 - beta)));
    }

    private protected override (double X, double Y) LogSlopes(double x, double y) =>
        beta * y > alpha * x ? (Math.Log(1 - alpha), 0) : (0, Math.Log(1 - beta));

    private protected override double LogTwist(double x, double y) => double.NegativeInfinity;
}
