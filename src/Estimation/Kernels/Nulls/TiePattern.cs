namespace DependenceMonitor.Estimation;

/// <summary>Where a margin has ties: the doubled ranks at each position of the sorted values.</summary>
internal sealed class TiePattern
{
    private static readonly BoundedCache<int, TiePattern> Untied = new(capacity: 1 << 20, weigh: count => count);

    /// <param name="count">The number of values.</param>
    /// <param name="groups">The runs of equal values, in order. All other values are distinct.</param>
    public TiePattern(int count, IEnumerable<(int Start, int Size)> groups)
    {
        Average = new int[count];
        for (var position = 0; position < count; position++)
        {
            Average[position] = 2 * position + 2;
        }

        Highest = [.. Average];
        foreach (var (start, size) in groups)
        {
            Average.AsSpan(start, size).Fill(2 * start + size + 1);
            Highest.AsSpan(start, size).Fill(2 * (start + size));
            var share = (double)size / count;
            Load += Math.Sqrt(count) * share * share * size / Math.Min(start + size, count - start);
        }
    }

    /// <summary>Twice the average rank of the position's group, which is what fits see.</summary>
    public int[] Average { get; }

    /// <summary>Twice the highest rank of the position's group, which is where the empirical copula is read.</summary>
    public int[] Highest { get; }

    /// <summary>
    /// How far the ties can shift an estimate, on the scale of its standard error. A group counts by the cube of its
    /// size in the middle of the range, and by the square at an end, where densities change fastest.
    /// </summary>
    public double Load { get; }

    public bool HasTies => Load > 0;

    public static TiePattern None(int count) => Untied.Get(count, static count => new TiePattern(count, []));

    public static TiePattern Of(ReadOnlySpan<int> doubledRanks) => Groups(doubledRanks) is { Count: > 0 } groups
        ? new TiePattern(doubledRanks.Length, groups)
        : None(doubledRanks.Length);

    /// <summary>The runs of two or more equal values, in order.</summary>
    private static List<(int Start, int Size)> Groups(ReadOnlySpan<int> doubledRanks)
    {
        // A group's middle position lies inside it, so no other group has the same.
        var sizes = doubledRanks.Length <= 2048 ? stackalloc int[doubledRanks.Length] : new int[doubledRanks.Length];
        foreach (var rank in doubledRanks)
        {
            sizes[rank / 2 - 1]++;
        }

        var (groups, start) = (new List<(int, int)>(), 0);
        foreach (var size in sizes)
        {
            if (size > 1)
            {
                groups.Add((start, size));
            }

            start += size;
        }

        return groups;
    }
}
