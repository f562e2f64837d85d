namespace DependenceMonitor.Estimation;

/// <summary>Distances between the empirical Kendall distribution K_n, a step function on j/n, and a copula's K.</summary>
internal sealed class KendallDistance
{
    private readonly int n;

    // Both at j/n, for j from 0 to n.
    private readonly double[] empirical;
    private readonly double[] model;

    public KendallDistance(Copula copula, RankedSample sample)
    {
        n = sample.Count;
        (empirical, model) = (new double[n + 1], new double[n + 1]);
        foreach (var count in Ranks.Dominated(sample.DoubledRanksX, sample.DoubledRanksY))
        {
            empirical[count] += 1.0 / n;
        }

        var distribution = copula.PrepareKendallDistribution();
        model[0] = distribution(1e-300);
        for (var j = 1; j <= n; j++)
        {
            empirical[j] += empirical[j - 1];
            model[j] = j == n ? 1 : distribution((double)j / n);
        }
    }

    /// <summary>n∫(K_n − K)² dK, which is exact on each step.</summary>
    public double CramerVonMises => n * Steps.Sum(j => (model[j + 1] - model[j]) * MeanSquare(j));

    public double KolmogorovSmirnov =>
        Math.Sqrt(n) * Steps.Max(j => Math.Max(Math.Abs(empirical[j] - model[j]), Math.Abs(empirical[j] - model[j + 1])));

    private IEnumerable<int> Steps => Enumerable.Range(0, n);

    /// <summary>n∫(K_n − K)² dt from ξ to 1, with K taken as straight along each step.</summary>
    public double WangWells(double from) => Steps.Sum(j => Math.Clamp(j + 1 - from * n, 0, 1) * MeanSquare(j));

    private double MeanSquare(int step)
    {
        var (start, end) = (model[step] - empirical[step], model[step + 1] - empirical[step]);
        return (start * start + start * end + end * end) / 3;
    }
}
