namespace DependenceMonitor.Estimation;

/// <summary>Correlations of a sample. Each is null if a column is constant.</summary>
internal static class Concordance
{
    public static double? Pearson(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var (a, b) = (Centred(x), Centred(y));
        double products = 0, squaresA = 0, squaresB = 0;
        for (var i = 0; i < a.Length; i++)
        {
            products += a[i] * b[i];
            squaresA += a[i] * a[i];
            squaresB += b[i] * b[i];
        }

        return Ratio(products, squaresA, squaresB);
    }

    /// <summary>Kendall's τ-b.</summary>
    public static double? Kendall(RankedSample sample)
    {
        var surplus = 0L;
        foreach (var excess in sample.ConcordanceSurplus)
        {
            surplus += excess;
        }

        return Ratio(surplus / 2, sample.ColumnX.Ties.UntiedPairs, sample.ColumnY.Ties.UntiedPairs);
    }

    public static double? Spearman(int[] x, int[] y) =>
        Pearson(Array.ConvertAll(x, rank => (double)rank), Array.ConvertAll(y, rank => (double)rank));

    /// <summary>
    /// Blomqvist's β: the share of points on the same side of both medians, less the share of the rest.
    /// </summary>
    public static double Blomqvist(int[] x, int[] y) =>
        2.0 * x.Where((rank, i) => rank <= x.Length + 1 == y[i] <= x.Length + 1).Count() / x.Length - 1;

    /// <summary>Gini's γ: how much nearer the ranks lie to the diagonal than to the antidiagonal.</summary>
    public static double Gini(int[] x, int[] y)
    {
        long n = x.Length;
        return x.Select((rank, i) => Math.Abs(rank + y[i] - 2 * n - 2) - Math.Abs(rank - y[i])).Sum() / 2.0
            / (n * n / 2);
    }

    private static double? Ratio(double products, double squaresA, double squaresB) =>
        squaresA > 0 && squaresB > 0 ? Math.Clamp(products / Math.Sqrt(squaresA * squaresB), -1, 1) : null;

    // Scaling by a power of two is exact and keeps squares finite. Taking out the first value makes a constant column
    // exactly zero, which subtracting a rounded mean would not.
    private static double[] Centred(ReadOnlySpan<double> values)
    {
        var centred = values.ToArray();
        var largest = centred.Max(Math.Abs);
        var exponent = largest > 0 ? -Math.ILogB(largest) : 0;
        var first = Math.ScaleB(values[0], exponent);
        centred = Array.ConvertAll(centred, value => Math.ScaleB(value, exponent) - first);
        var mean = centred.Average();
        return Array.ConvertAll(centred, value => value - mean);
    }
}
