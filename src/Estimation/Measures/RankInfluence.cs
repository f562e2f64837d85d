using MathNet.Numerics.Statistics;

namespace DependenceMonitor.Estimation;

/// <summary>How much each observation moves a rank statistic. The spread of these gives its standard error.</summary>
internal static class RankInfluence
{
    /// <summary>Each observation's concordant less discordant partners. A tie adds equally to both.</summary>
    public static int[] ConcordanceSurplus(int[] x, int[] y)
    {
        var (reversedX, reversedY) = (Ranks.Reversed(x), Ranks.Reversed(y));
        var (below, above) = (Ranks.Dominated(x, y), Ranks.Dominated(reversedX, reversedY));
        var (left, right) = (Ranks.Dominated(x, reversedY), Ranks.Dominated(reversedX, y));
        return [.. below.Select((count, i) => count + above[i] - left[i] - right[i])];
    }

    public static double KendallError(RankedSample sample)
    {
        // τ-b is a ratio of means, so an observation pulls on its denominator too.
        var surplus = ConcordanceSurplus(sample.DoubledRanksX, sample.DoubledRanksY);
        var (untiedX, untiedY) = (UntiedPartners(sample.DoubledRanksX), UntiedPartners(sample.DoubledRanksY));
        var (meanX, meanY, tau) = (untiedX.Average(), untiedY.Average(), sample.Kendall ?? 0);
        return StandardError(
        [
            .. surplus.Select((excess, i) =>
                2 * excess / Math.Sqrt(meanX * meanY) - tau * (untiedX[i] / meanX + untiedY[i] / meanY)),
        ]);
    }

    public static double SpearmanError(RankedSample sample)
    {
        double[] u = [.. sample.U], v = [.. sample.V];
        var (throughU, throughV) = (MeanAbove(sample.DoubledRanksX, v), MeanAbove(sample.DoubledRanksY, u));
        return StandardError([.. u.Select((_, i) => 12 * (u[i] * v[i] + throughU[i] + throughV[i]))]);
    }

    /// <summary>For each i, the sum of the values whose rank is above i's, divided by n.</summary>
    public static double[] MeanAbove(int[] ranks, double[] values)
    {
        var sums = new double[2 * ranks.Length + 1];
        for (var i = 0; i < ranks.Length; i++)
        {
            sums[ranks[i] - 1] += values[i] / ranks.Length;
        }

        for (var rank = sums.Length - 2; rank >= 0; rank--)
        {
            sums[rank] += sums[rank + 1];
        }

        return Array.ConvertAll(ranks, rank => sums[rank]);
    }

    public static double StandardError(double[] influences) =>
        ArrayStatistics.StandardDeviation(influences) / Math.Sqrt(influences.Length);

    private static double[] UntiedPartners(int[] ranks)
    {
        var counts = Ranks.CumulativeCounts(ranks);
        return Array.ConvertAll(ranks, rank => (double)ranks.Length - counts[rank] + counts[rank - 1]);
    }
}
