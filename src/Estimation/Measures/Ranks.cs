namespace DependenceMonitor.Estimation;

/// <summary>Ranks are held as twice the average rank, from 2 to 2n, which is a whole number even with ties.</summary>
internal static class Ranks
{
    public static int[] Doubled(ReadOnlySpan<double> values)
    {
        var (sorted, order) = Sort(values);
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

    /// <summary>The values in ascending order, and where each of them came from.</summary>
    public static (double[] Sorted, int[] Order) Sort(ReadOnlySpan<double> values)
    {
        var (sorted, order) = (values.ToArray(), Enumerable.Range(0, values.Length).ToArray());
        Array.Sort(sorted, order);
        return (sorted, order);
    }

    /// <summary>For each doubled rank r, how many observations have a doubled rank of at most r.</summary>
    public static int[] CumulativeCounts(int[] doubled)
    {
        var counts = new int[2 * doubled.Length + 1];
        foreach (var rank in doubled)
        {
            counts[rank]++;
        }

        for (var rank = 1; rank < counts.Length; rank++)
        {
            counts[rank] += counts[rank - 1];
        }

        return counts;
    }

    /// <summary>For each observation, how many are at most as large: the highest rank among its ties.</summary>
    public static int[] Highest(int[] doubled)
    {
        var counts = CumulativeCounts(doubled);
        return Array.ConvertAll(doubled, rank => counts[rank]);
    }

    /// <summary>The observations' indices by ascending rank, in linear time.</summary>
    public static int[] Order(int[] doubled)
    {
        var (ends, order) = (CumulativeCounts(doubled), new int[doubled.Length]);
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
    public static int[] Reversed(int[] doubled) => Array.ConvertAll(doubled, rank => 2 * doubled.Length + 2 - rank);

    /// <summary>For each i, the number of k with x[k] ≤ x[i] and y[k] ≤ y[i], in O(n log n).</summary>
    public static int[] Dominated(int[] x, int[] y)
    {
        var (order, heights) = (Order(x), Highest(y));
        var (tree, counts) = (new int[x.Length + 1], new int[x.Length]);
        for (int first = 0, end = 0; first < x.Length; first = end)
        {
            // A whole run of equal x enters the Fenwick tree before any of it is counted.
            for (; end < x.Length && x[order[end]] == x[order[first]]; end++)
            {
                for (var node = heights[order[end]]; node < tree.Length; node += node & -node)
                {
                    tree[node]++;
                }
            }

            foreach (var i in order.AsSpan(first..end))
            {
                for (var node = heights[i]; node > 0; node -= node & -node)
                {
                    counts[i] += tree[node];
                }
            }
        }

        return counts;
    }

    /// <summary>The number of unordered pairs of observations with equal values.</summary>
    public static long TiedPairs(int[] doubled)
    {
        var (seen, pairs) = (new int[2 * doubled.Length + 1], 0L);
        foreach (var rank in doubled)
        {
            pairs += seen[rank]++;
        }

        return pairs;
    }
}
