namespace DependenceMonitor.Estimation;

/// <summary>A copula with one or both of its variables reflected.</summary>
internal sealed class RotatedCopula(Copula inner, Rotation rotation) : Copula(inner.Family, [.. inner.Parameters])
{
    private readonly bool _flipsU = rotation.FlipsU();
    private readonly bool _flipsV = rotation.FlipsV();

    public override Rotation Rotation => rotation;

    public override bool HasDensity => inner.HasDensity;

    // Adding zero turns the −0 of a reflected independence into 0.
    public override double Kendall => rotation.Sign() * inner.Kendall + 0.0;

    public override double Spearman => rotation.Sign() * inner.Spearman + 0.0;

    public override double LowerTail => _flipsU == _flipsV ? inner.UpperTail : inner.OpposedTail;

    public override double UpperTail => _flipsU == _flipsV ? inner.LowerTail : inner.OpposedTail;

    internal override Copula Unrotated => inner;

    internal override double CdfCore(double u, double v) => rotation switch
    {
        Rotation.Degrees90 => v - inner.Cdf(1 - u, v),
        Rotation.Degrees180 => u + v - 1 + inner.Cdf(1 - u, 1 - v),
        _ => u - inner.Cdf(u, 1 - v),
    };

    // Reflecting V turns P(V ≤ v) into P(V < 1 − v), which differs where the conditional law has an atom.
    internal override double ConditionalCore(double u, double v) => _flipsV
        ? 1 - inner.Conditional(Flip(u, _flipsU), HasDensity ? 1 - v : Math.BitDecrement(1 - v))
        : inner.Conditional(Flip(u, _flipsU), v);

    internal override double LogDensityCore(double u, double v) =>
        inner.LogDensityCore(Flip(u, _flipsU), Flip(v, _flipsV));

    internal override double InverseConditionalCore(double u, double p) =>
        Flip(inner.InverseConditionalCore(Flip(u, _flipsU), Flip(p, _flipsV)), _flipsV);

    internal override (double U, double V) Draw(SeededRandom random)
    {
        var (u, v) = inner.Draw(random);
        return (Flip(u, _flipsU), Flip(v, _flipsV));
    }

    private static double Flip(double value, bool flips) => flips ? Elementary.Interior(1 - value) : value;
}
