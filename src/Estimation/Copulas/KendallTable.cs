using MathNet.Numerics.Interpolation;

namespace DependenceMonitor.Estimation;

/// <summary>
/// A copula's Kendall distribution, interpolated to within about 1e-4 from twenty values. Without a closed form, each
/// value is an integral over roots of C, and a test needs thousands.
/// </summary>
internal static class KendallTable
{
    private const int Degree = 21;

    private static readonly IReadOnlyList<(double Node, double Weight)> Rule = Quadrature.TanhSinh(0.25, 9);

    public static Func<double, double> Of(Copula copula)
    {
        // K(t) − t behaves like −t ln t at 0; as a function of the cube root of t it is smooth enough for a polynomial.
        double[] nodes = [.. Enumerable.Range(0, Degree + 1).Select(i => (1 - double.CosPi((double)i / Degree)) / 2)];
        var excess = Array.ConvertAll(nodes, s => s is 0 or 1 ? 0 : Excess(copula, s * s * s));
        double[] weights = [.. nodes.Select((s, i) => (i % 2 == 0 ? 1 : -1) * (s is 0 or 1 ? 0.5 : 1))];
        var polynomial = new Barycentric(nodes, excess, weights);
        return t => Math.Clamp(t + polynomial.Interpolate(Math.Cbrt(t)), t, 1);
    }

    // ∫ ∂C/∂u along the level curve, over ln u, since for small t every decade of u contributes alike.
    private static double Excess(Copula copula, double t) => -Math.Log(t) * Rule.Sum(point =>
    {
        var u = Math.Pow(t, point.Node);
        var v = Math.Exp(Roots.Solve(
            s => Math.Log(copula.Cdf(u, Math.Exp(s)) / t), 0, Math.Log(t), Math.Log(Math.Min(1, 1 + t - u)), 1e-6));
        return point.Weight * u * copula.Conditional(u, v);
    });
}
