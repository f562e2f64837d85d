namespace DependenceMonitor.Estimation;

/// <summary>
/// The copula of the least and the greatest of n independent draws. It is Clayton's with θ = −1/n, turned by 90°.
/// </summary>
internal sealed class MinMaxCopula(double n) : Copula(Definition, n)
{
    private readonly Copula _shape = new ClaytonCopula(-1 / n).Rotate(Rotation.Degrees90);

    // The density is zero on part of the square, where a single pseudo-observation would rule out a likelihood.
    public static CopulaFamily Definition { get; } = new(
        "minmax",
        p => new MinMaxCopula(p[0]),
        CopulaParameter.Closed("n", 2).Fitted(2, 1000, SearchScale.Reciprocal, whole: true))
    {
        HasDensity = false,
        Sign = 1,
    };

    public override bool HasDensity => true;

    public override double Kendall => 1 / (2 * n - 1);

    internal override double CdfCore(double u, double v) => _shape.CdfCore(u, v);

    internal override double ConditionalCore(double u, double v) => _shape.ConditionalCore(u, v);

    internal override double LogDensityCore(double u, double v) => _shape.LogDensityCore(u, v);

    internal override double InverseConditionalCore(double u, double p) => _shape.InverseConditionalCore(u, p);
}
