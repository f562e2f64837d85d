namespace DependenceMonitor.Estimation.Tests;

/// <summary>Copulas and samples for the tests of the kernels.</summary>
internal static class KernelSamples
{
    public static Copula Parse(string text) => Reference.Copula(text);

    public static (double[] X, double[] Y) Series(Copula copula, int count, long seed, string ties = "none")
    {
        Converter<double, double> margin = ties switch
        {
            "rounded" => u => Math.Round(2 * StandardNormal.Quantile(u)),
            "holidays" => u => Math.Abs(u - 0.5) < 0.02 ? 0.5 : u,
            "idle" => u => Math.Abs(u - 0.5) < 0.15 ? 0.5 : u,
            "some zeros" => u => Math.Max(u - 0.31, 0),
            "mostly zeros" => u => Math.Max(u - 0.8, 0),
            _ => u => u,
        };
        var (x, y) = copula.Sample(count, seed);
        return (Array.ConvertAll(x, margin), Array.ConvertAll(y, margin));
    }

    public static RankedSample Draw(Copula copula, int count, long seed, string ties = "none")
    {
        var (x, y) = Series(copula, count, seed, ties);
        return RankedSample.From(x, y);
    }
}
