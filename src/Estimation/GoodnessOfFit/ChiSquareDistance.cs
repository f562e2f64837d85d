namespace DependenceMonitor.Estimation;

/// <summary>
/// Distances from χ²₂ of the squared lengths of pairs that are independent standard normals if the fit is right.
/// </summary>
internal sealed class ChiSquareDistance
{
    // Half of each squared length, ascending: a standard exponential under the fit.
    private readonly double[] _halves;

    // A point at the exact median of both columns has length zero, where a logarithm or a weight would be infinite.
    private ChiSquareDistance(IEnumerable<double> squaredLengths) =>
        _halves = [.. squaredLengths.Select(square => Math.Max(square / 2, 1e-10)).Order()];

    public double AndersonDarling => -_halves.Length
        - _halves.Select((half, i) => (2 * i + 1) * (Elementary.Log1mExp(-half) - _halves[^(i + 1)])).Average();

    /// <summary>∫(f − 1)² for a Gaussian kernel density f of the CDF values, reflected at 0 and at 1.</summary>
    public double KernelDistance
    {
        get
        {
            // The reflected kernel is a cosine series, so the integral is a sum of its squared coefficients.
            var bandwidth = Math.Pow(_halves.Length, -0.2) / Math.Sqrt(12);
            var uniforms = Array.ConvertAll(_halves, half => -Elementary.Expm1(-half));
            return 2 * Enumerable.Range(1, (int)(1.5 / bandwidth)).Sum(k =>
                Math.Exp(-Elementary.Square(Math.PI * k * bandwidth))
                    * Elementary.Square(uniforms.Average(w => double.CosPi(k * w))));
        }
    }

    public double LargestGap => _halves.Select(Gap).Max();

    /// <summary>The largest gap divided by √(F(1 − F)), which weighs the tails.</summary>
    public double LargestWeightedGap =>
        _halves.Select((half, i) => Gap(half, i) / Math.Sqrt(-Elementary.Expm1(-half) * Math.Exp(-Math.Min(half, 600))))
            .Max();

    /// <summary>From Rosenblatt's transform (U, ∂C/∂u).</summary>
    public static ChiSquareDistance Rosenblatt(Copula copula, RankedSample sample)
    {
        static double SquaredScore(double p) =>
            Elementary.Square(StandardNormal.Quantile(Math.Clamp(p, 1e-16, 1 - 1e-16)));

        return new(Enumerable.Range(0, sample.Count)
            .Select(i => SquaredScore(sample.U[i]) + SquaredScore(copula.Conditional(sample.U[i], sample.V[i]))));
    }

    /// <summary>From yᵀR⁻¹y on the normal scores, with the correlation of a Gaussian copula.</summary>
    public static ChiSquareDistance Mahalanobis(Copula gaussian, RankedSample sample)
    {
        var (x, y) = sample.SymmetricScores(StandardNormal.Quantile);
        var rho = gaussian.Parameters[0];
        return new(x.Zip(y, (a, b) => a * a + Elementary.Square(b - rho * a) / ((1 - rho) * (1 + rho))));
    }

    private double Gap(double half, int index)
    {
        var cdf = -Elementary.Expm1(-half);
        return Math.Max((index + 1.0) / _halves.Length - cdf, cdf - (double)index / _halves.Length);
    }
}
