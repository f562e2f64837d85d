namespace DependenceMonitor.Estimation;

/// <summary>The copula of the bivariate normal distribution.</summary>
internal sealed class GaussianCopula(double rho) : EllipticalCopula(Definition, rho)
{
    public static CopulaFamily Definition { get; } = new("gaussian", p => new GaussianCopula(p[0]), Correlation)
    {
        DistinctRotations = Rotations.None,
        PrepareLikelihood = Likelihood,
    };

    public override double Spearman => 6 / Math.PI * Math.Asin(Rho / 2);

    internal override double ConditionalCore(double u, double v) =>
        StandardNormal.Cdf((Quantile(v) - Rho * Quantile(u)) / Math.Sqrt(Unexplained));

    internal override double InverseConditionalCore(double u, double p) =>
        StandardNormal.Cdf(Rho * Quantile(u) + Math.Sqrt(Unexplained) * Quantile(p));

    internal override double LogDensityCore(double u, double v)
    {
        var (x, y) = (Quantile(u), Quantile(v));
        return 0.5 * (y * y - Elementary.Square(y - Rho * x) / Unexplained - Math.Log(Unexplained));
    }

    protected override double Quantile(double p) => StandardNormal.Quantile(p);

    protected override double RadialTail(double squaredRadius) => Math.Exp(-0.5 * squaredRadius);

    // The sample enters through two sums of its normal scores.
    private static Func<double[], double> Likelihood(RankedSample sample)
    {
        var (x, y) = sample.SymmetricScores(StandardNormal.Quantile);
        var (squares, products) = (x.Concat(y).Sum(z => z * z), x.Zip(y, (a, b) => a * b).Sum());
        return p =>
        {
            var unexplained = (1 - p[0]) * (1 + p[0]);
            return -0.5 * (x.Length * Math.Log(unexplained) + p[0] * (p[0] * squares - 2 * products) / unexplained);
        };
    }
}
