namespace DependenceMonitor.Estimation;

/// <summary>Σ(C_n − C_θ)² and √n·max|C_n − C_θ| over a sample's own points.</summary>
internal readonly record struct EmpiricalGaps(double CramerVonMises, double KolmogorovSmirnov)
{
    /// <param name="fitted">C_θ at each point.</param>
    /// <param name="dominated">For each point, the number of points with no coordinate larger.</param>
    public static EmpiricalGaps Of(ReadOnlySpan<double> fitted, ReadOnlySpan<int> dominated)
    {
        var (share, squares, largest) = (1.0 / dominated.Length, 0.0, 0.0);
        for (var i = 0; i < dominated.Length; i++)
        {
            var gap = dominated[i] * share - fitted[i];
            squares += gap * gap;
            largest = gap * gap > largest ? gap * gap : largest;
        }

        return new(squares, Math.Sqrt(dominated.Length * largest));
    }
}

/// <summary>Measures unrotated copulas against one sample's empirical copula.</summary>
internal sealed class EmpiricalDistance(RankedSample sample)
{
    // C_n counts a whole group of ties at once, so C_θ is read at the group's highest rank.
    private readonly int[] _x = Highest(sample.ColumnX), _y = Highest(sample.ColumnY);
    private readonly int[] _dominated = sample.Dominated;

    public EmpiricalGaps From(Copula copula)
    {
        if (copula.KernelFor(_x.Length, out var theta) is { } kernel)
        {
            kernel.Load(_x, _y, _x.Length, Rotation.None);
            return EmpiricalGaps.Of(kernel.Cdf(theta, rough: false), _dominated);
        }

        var whole = 2.0 * _x.Length + 2;
        return EmpiricalGaps.Of([.. _x.Zip(_y, (x, y) => copula.CdfCore(x / whole, y / whole))], _dominated);
    }

    private static int[] Highest(RankedColumn column)
    {
        var (ranks, byPosition) = (column.DoubledRanks, column.Ties.Highest);
        var highest = column.Ties.Groups.Length > 0 ? new int[ranks.Length] : ranks;
        for (var i = 0; i < ranks.Length && highest != ranks; i++)
        {
            highest[i] = byPosition[ranks[i] / 2 - 1];
        }

        return highest;
    }
}
