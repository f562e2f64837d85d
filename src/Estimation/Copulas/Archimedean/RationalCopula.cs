namespace DependenceMonitor.Estimation;

/// <summary>
/// C = max((uv − βw)/(1 − αw), 0), with w = (1 − u)(1 − v). For β &gt; 0 the zero curve has probability.
/// </summary>
internal sealed class RationalCopula(double alpha, double beta) : ArchimedeanCopula(Definition, alpha, beta)
{
    // The copula at β = 0, and the only one with a density.
    private readonly Copula? _smooth = beta == 0
        ? AliMikhailHaqCopula.Definition.Build(Math.Clamp(alpha, -1, 1))
        : null;

    public static CopulaFamily Definition { get; } = new(
        "rational",
        p => new RationalCopula(p[0], p[1]),
        CopulaParameter.Closed("alpha", -1, 1),
        CopulaParameter.Closed("beta", 0, 1))
    {
        HasDensity = false,
        FirstRange = p => (p[1] - 1, 1 - p[1]),
    };

    public override bool HasDensity => _smooth is not null;

    public override double LowerTail => _smooth?.LowerTail ?? 0;

    internal override double OpposedTail => beta == 1 ? 1 : 0;

    internal override double CdfCore(double u, double v) =>
        _smooth?.CdfCore(u, v) ?? Math.Max(0, (u * v - beta * (1 - u) * (1 - v)) / (1 - alpha * (1 - u) * (1 - v)));

    internal override double ConditionalCore(double u, double v) =>
        _smooth?.ConditionalCore(u, v) ?? (v < ZeroCurve(u) ? 0 : InverseSlope(CdfCore(u, v)) / InverseSlope(u));

    internal override double LogDensityCore(double u, double v) => _smooth!.LogDensityCore(u, v);

    internal override double InverseConditionalCore(double u, double p) =>
        p * InverseSlope(u) <= beta ? ZeroCurve(u) : Roots.Solve(v => Conditional(u, v), p, ZeroCurve(u), 1);

    // φ is the integral of the reciprocal of a quadratic, whose roots may be real, equal or complex.
    internal override double LogGenerator(double t)
    {
        if (_smooth is ArchimedeanCopula strict)
        {
            return strict.LogGenerator(t) - strict.LogSlope(1);
        }

        var sum = 1 + alpha - beta;
        var scale = (1 - t) / (2 - sum * (1 - t));
        var square = (sum * sum - 4 * alpha) * scale * scale;
        var root = Math.Sqrt(Math.Abs(square));
        return Math.Log(2 * scale * (root == 0 ? 1 : (square > 0 ? Math.Atanh(root) : Math.Atan(root)) / root));
    }

    internal override double LogSlope(double t) =>
        _smooth is ArchimedeanCopula strict ? strict.LogSlope(t) - strict.LogSlope(1) : -Math.Log(InverseSlope(t));

    private double InverseSlope(double t) => beta + t * (1 - alpha - beta + alpha * t);

    private double ZeroCurve(double u) => beta * (1 - u) / (u + beta * (1 - u));
}
