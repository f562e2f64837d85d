namespace DependenceMonitor.Estimation;

/// <summary>C = uv·exp(δ(1 − u)(1 − v)), the limit of ever higher powers of the FGM copula.</summary>
internal sealed class CelebiogluCuadrasCopula(double delta) : Copula(Definition, delta)
{
    public static CopulaFamily Definition { get; } =
        new("celebioglu-cuadras", p => new CelebiogluCuadrasCopula(p[0]), CopulaParameter.Closed("delta", -1, 1));

    public override double Kendall => this.KendallFromDensity();

    public override double Spearman => this.SpearmanFromCdf();

    internal override double CdfCore(double u, double v) => u * v * Math.Exp(delta * (1 - u) * (1 - v));

    internal override double ConditionalCore(double u, double v) =>
        v * Math.Exp(delta * (1 - u) * (1 - v)) * (1 - delta * u * (1 - v));

    internal override double LogDensityCore(double u, double v) => delta * (1 - u) * (1 - v)
        + Math.Log(Math.Max(0, (1 - delta * u * (1 - v)) * (1 - delta * v * (1 - u)) + delta * u * v));
}
