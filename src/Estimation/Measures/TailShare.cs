using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>Tail concentration: the share of one variable's tail in which the other is in its tail too.</summary>
internal static class TailShare
{
    public static IntervalEstimate Of(RankedColumn columnX, RankedColumn columnY, Corner corner, double q)
    {
        var (x, y) = (columnX.DoubledRanks, columnY.DoubledRanks);
        var size = q * x.Length;
        var (countsX, countsY) = (columnX.CumulativeCounts, columnY.CumulativeCounts);
        var upperX = corner is Corner.HighHigh or Corner.HighLow;
        var upperY = corner is Corner.HighHigh or Corner.LowHigh;
        var (order, joint) = (columnX.Order, 0.0);
        for (var depth = 0; depth < x.Length; depth++)
        {
            var i = order[upperX ? x.Length - 1 - depth : depth];
            var (inX, inY) = (Membership(countsX, x[i], upperX), Membership(countsY, y[i], upperY));
            if (inX == 0)
            {
                break;
            }

            // A lone point on both thresholds counts once by its part, or a monotone sample would not reach 1.
            var untied = countsX[x[i]] - countsX[x[i] - 1] == 1 && countsY[y[i]] - countsY[y[i] - 1] == 1;
            joint += untied ? Math.Min(inX, inY) : inX * inY;
        }

        return WithInterval(Math.Min(1, joint / size), size);

        // A group of ties that straddles the threshold is in the tail by the part of it that fits.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Membership(int[] counts, int rank, bool upper)
        {
            var moreExtreme = upper ? x.Length - counts[rank] : counts[rank - 1];
            return moreExtreme < size ? Math.Min((size - moreExtreme) / (counts[rank] - counts[rank - 1]), 1) : 0;
        }
    }

    /// <summary>
    /// Wilson's interval for a share s of <paramref name="size"/> points. Ranks fix how many points each tail holds,
    /// which takes the binomial variance down by a factor of about 1 − s/2.
    /// </summary>
    public static IntervalEstimate WithInterval(double share, double size)
    {
        var k = IntervalEstimate.Z * IntervalEstimate.Z * (1 - share / 2) / size;
        var (centre, half) = (share + k / 2, Math.Sqrt(k * share * (1 - share) + k * k / 4));
        return new(
            share, Math.Clamp((centre - half) / (1 + k), 0, share), Math.Clamp((centre + half) / (1 + k), share, 1));
    }
}
