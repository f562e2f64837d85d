namespace DependenceMonitor.Estimation;

/// <summary>
/// Distances between the empirical Kendall distribution K_n, a step function on j/n, and a copula's K.
/// </summary>
internal sealed class KendallDistance
{
    private readonly int _n;

    // Both at j/n, for j from 0 to n.
    private readonly double[] _empirical;
    private readonly double[] _model;

    public KendallDistance(Copula copula, RankedSample sample)
    {
        _n = sample.Count;
        (_empirical, _model) = (new double[_n + 1], new double[_n + 1]);
        foreach (var count in Ranks.Dominated(sample.DoubledRanksX, sample.DoubledRanksY))
        {
            _empirical[count] += 1.0 / _n;
        }

        var distribution = copula.PrepareKendallDistribution();
        _model[0] = distribution(1e-300);
        for (var j = 1; j <= _n; j++)
        {
            _empirical[j] += _empirical[j - 1];
            _model[j] = j == _n ? 1 : distribution((double)j / _n);
        }
    }

    /// <summary>n∫(K_n − K)² dK, which is exact on each step.</summary>
    public double CramerVonMises => _n * Steps.Sum(j => (_model[j + 1] - _model[j]) * MeanSquare(j));

    public double KolmogorovSmirnov =>
        Math.Sqrt(_n)
            * Steps.Max(j => Math.Max(Math.Abs(_empirical[j] - _model[j]), Math.Abs(_empirical[j] - _model[j + 1])));

    private IEnumerable<int> Steps => Enumerable.Range(0, _n);

    /// <summary>n∫(K_n − K)² dt from ξ to 1, with K taken as straight along each step.</summary>
    public double WangWells(double from) => Steps.Sum(j => Math.Clamp(j + 1 - from * _n, 0, 1) * MeanSquare(j));

    private double MeanSquare(int step)
    {
        var (start, end) = (_model[step] - _empirical[step], _model[step + 1] - _empirical[step]);
        return (start * start + start * end + end * end) / 3;
    }
}
