using MathNet.Numerics.Statistics;

namespace DependenceMonitor.Estimation;

/// <summary>How much each observation moves a rank statistic. The spread of these gives its standard error.</summary>
internal static class RankInfluence
{
    [ThreadStatic]
    private static double[]? _sums;

    /// <summary>Each observation's concordant less discordant partners. A tie adds equally to both.</summary>
    public static int[] ConcordanceSurplus(RankedColumn columnX, RankedColumn columnY)
    {
        // With s and t the signs of two differences, Σ(1 + s)(1 + t) counts the partners below and to the left, with
        // and without the ties in either coordinate.
        var (x, y) = (columnX.DoubledRanks, columnY.DoubledRanks);
        var (order, countsY, n) = (columnX.Order, columnY.CumulativeCounts, x.Length);
        var (surplus, entered) = (new int[n], new DominanceCounter(n));
        var free = Scratch.CopyOf(countsY);
        for (int first = 0, end; first < n; first = end)
        {
            end = x[order[first]] - 1 - first;
            if (end == first + 1 && order[first] is var lone && countsY[y[lone]] == countsY[y[lone] - 1] + 1)
            {
                // Without a tie, the four counts below are one.
                surplus[lone] = 4 * entered.Below(countsY[y[lone] - 1]) + n + 3 - x[lone] - y[lone];
                entered.Add(countsY[y[lone] - 1]);
                continue;
            }

            foreach (var i in order.AsSpan(first..end))
            {
                surplus[i] = entered.Below(countsY[y[i]]) + entered.Below(countsY[y[i] - 1]) + n + 2 - x[i] - y[i];
            }

            foreach (var i in order.AsSpan(first..end))
            {
                entered.Add(--free[y[i]]);
            }

            foreach (var i in order.AsSpan(first..end))
            {
                surplus[i] += entered.Below(countsY[y[i]]) + entered.Below(countsY[y[i] - 1]);
            }
        }

        return surplus;
    }

    public static double KendallError(RankedSample sample)
    {
        var (x, y, n, tau) = (sample.DoubledRanksX, sample.DoubledRanksY, sample.Count, sample.Kendall ?? 0);
        var (tiesX, tiesY) = (sample.ColumnX.Ties, sample.ColumnY.Ties);
        var surplus = sample.ConcordanceSurplus;
        var (meanX, meanY) = (2.0 * tiesX.UntiedPairs / n, 2.0 * tiesY.UntiedPairs / n);
        var (scale, pullX, pullY, squares) = (2 / Math.Sqrt(meanX * meanY), tau / meanX, tau / meanY, 0.0);
        for (var i = 0; i < n; i++)
        {
            // τ-b is a ratio of means, so an observation pulls on its denominator too. The pulls add up to 0.
            var untied = (n - tiesX.SizeOf(x[i])) * pullX + (n - tiesY.SizeOf(y[i])) * pullY;
            squares += Elementary.Square(scale * surplus[i] - untied);
        }

        return Math.Sqrt(squares / (n - 1) / n);
    }

    public static double SpearmanError(RankedSample sample)
    {
        double[] u = [.. sample.U], v = [.. sample.V];
        var throughU = AddMeanAbove(Vectors.Times(u, v), sample.DoubledRanksX, v);
        return 12 * StandardError(AddMeanAbove(throughU, sample.DoubledRanksY, u));
    }

    /// <summary>Adds to each total the sum of the values whose rank is above its own, divided by n.</summary>
    public static double[] AddMeanAbove(double[] totals, int[] ranks, double[] values)
    {
        // Half a doubled rank lies inside its group of ties, so the groups stay apart.
        _sums ??= [];
        var sums = Scratch.Take(ref _sums, ranks.Length + 1);
        sums.Clear();
        for (var i = 0; i < ranks.Length; i++)
        {
            sums[(ranks[i] >> 1) - 1] += values[i];
        }

        var (total, share) = (0.0, 1.0 / ranks.Length);
        for (var rank = sums.Length - 1; rank >= 0; rank--)
        {
            sums[rank] = share * (total += sums[rank]);
        }

        for (var i = 0; i < ranks.Length; i++)
        {
            totals[i] += sums[ranks[i] >> 1];
        }

        return totals;
    }

    public static double StandardError(double[] influences) =>
        ArrayStatistics.StandardDeviation(influences) / Math.Sqrt(influences.Length);
}
