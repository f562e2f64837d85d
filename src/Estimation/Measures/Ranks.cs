namespace DependenceMonitor.Estimation;

/// <summary>Ranks are held as twice the average rank, from 2 to 2n, which is a whole number even with ties.</summary>
internal static class Ranks
{
    public static int[] Doubled(ReadOnlySpan<double> values)
    {
        var (sorted, order) = RadixSort.Of(values);
        var ranks = new int[sorted.Length];
        for (int first = 0, end = 0; first < sorted.Length; first = end)
        {
            for (end++; end < sorted.Length && sorted[end] == sorted[first];)
            {
                end++;
            }

            for (var i = first; i < end; i++)
            {
                ranks[order[i]] = first + end + 1;
            }
        }

        return ranks;
    }

    /// <summary>For each doubled rank r, how many observations have a doubled rank of at most r.</summary>
    public static int[] CumulativeCounts(int[] doubled)
    {
        var counts = new int[2 * doubled.Length + 1];
        foreach (var rank in doubled)
        {
            counts[rank]++;
        }

        var total = 0;
        foreach (ref var count in counts.AsSpan())
        {
            count = total += count;
        }

        return counts;
    }

    /// <summary>The observations' indices by ascending rank, in linear time.</summary>
    public static int[] Order(int[] doubled, int[]? cumulativeCounts = null)
    {
        var ends = Scratch.CopyOf(cumulativeCounts ?? CumulativeCounts(doubled));
        var order = new int[doubled.Length];
        for (var i = doubled.Length - 1; i >= 0; i--)
        {
            order[--ends[doubled[i]]] = i;
        }

        return order;
    }

    /// <summary>Average rank/(n + 1), by observation, from the doubled ranks of each column.</summary>
    public static double[][] PseudoObservations(int[][] columns) =>
        [.. columns[0].Select((_, i) => Array.ConvertAll(columns, ranks => ranks[i] / (2.0 * (ranks.Length + 1))))];

    /// <summary>The ranks of the negated values.</summary>
    public static int[] Reversed(int[] doubled)
    {
        var reversed = new int[doubled.Length];
        for (var i = 0; i < reversed.Length; i++)
        {
            reversed[i] = 2 * doubled.Length + 2 - doubled[i];
        }

        return reversed;
    }

    /// <summary>For each i, the number of k with x[k] ≤ x[i] and y[k] ≤ y[i], in O(n log n).</summary>
    public static int[] Dominated(RankedSample sample)
    {
        var (x, y) = (sample.DoubledRanksX, sample.DoubledRanksY);
        if (!sample.HasTies)
        {
            // The partners in the other three quadrants then follow from the ranks.
            var (surplus, below) = (sample.ConcordanceSurplus, new int[x.Length]);
            for (var i = 0; i < below.Length; i++)
            {
                below[i] = (surplus[i] + x[i] + y[i] + 1 - x.Length) >> 2;
            }

            return below;
        }

        var (order, countsY) = (sample.ColumnX.Order, sample.ColumnY.CumulativeCounts);
        var (counts, entered) = (new int[x.Length], new DominanceCounter(x.Length));
        var free = Scratch.CopyOf(countsY);
        for (int first = 0, end; first < x.Length; first = end)
        {
            // A whole run of equal x is entered before any of it is counted.
            end = x[order[first]] - 1 - first;
            foreach (var i in order.AsSpan(first..end))
            {
                entered.Add(--free[y[i]]);
            }

            foreach (var i in order.AsSpan(first..end))
            {
                counts[i] = entered.Below(countsY[y[i]]);
            }
        }

        return counts;
    }
}
