namespace DependenceMonitor.Estimation;

/// <summary>The gaps C_n − C_θ between the empirical and a fitted copula at the sample's own points.</summary>
internal sealed class EmpiricalDistance
{
    private readonly double[] _u, _v, _empirical;

    /// <summary>C_n counts a whole group of ties at once, so C_θ is read at the group's highest rank.</summary>
    public EmpiricalDistance(RankedSample sample)
    {
        var (x, y, n) = (sample.DoubledRanksX, sample.DoubledRanksY, (double)sample.Count);
        _u = Array.ConvertAll(Ranks.Highest(x), rank => rank / (n + 1));
        _v = Array.ConvertAll(Ranks.Highest(y), rank => rank / (n + 1));
        _empirical = Array.ConvertAll(Ranks.Dominated(x, y), count => count / n);
    }

    public double CramerVonMises(Copula copula) => Gaps(copula).Sum(Elementary.Square);

    public double KolmogorovSmirnov(Copula copula) => Math.Sqrt(_u.Length) * Gaps(copula).Max(Math.Abs);

    private double[] Gaps(Copula copula) => [.. _empirical.Select((value, i) => value - copula.CdfCore(_u[i], _v[i]))];
}
