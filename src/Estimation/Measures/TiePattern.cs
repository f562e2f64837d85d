using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>A run of equal values among the sorted ones.</summary>
internal readonly record struct TieGroup(int Start, int Size)
{
    public int End => Start + Size;

    /// <summary>
    /// How far the run, taken at its average rank, can shift an estimate, on the scale of its standard error. It counts
    /// by the cube of its size in the middle of the range, and by the square at an end, where densities change fastest.
    /// </summary>
    public double Load(int count) =>
        Math.Sqrt(count) * Elementary.Square((double)Size / count) * Size / Math.Min(End, count - Start);
}

/// <summary>The doubled ranks between which a likelihood takes a value to lie. They are equal if it is exact.</summary>
internal readonly record struct RankRange(int Low, int High)
{
    public bool IsPoint => Low == High;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UnitRange InSampleOf(int count) => new(Low / (2.0 * count + 2), High / (2.0 * count + 2));
}

/// <summary>Where one variable's sorted values are tied or capped. Everything is by position among them.</summary>
internal sealed class TiePattern
{
    // The load of the ties that a likelihood may take at their average rank, for independent variables.
    private const double Tolerated = 0.16;

    private static readonly BoundedCache<int, TiePattern> Untied = new(capacity: 1 << 20, weigh: count => 2 * count);

    private int[]? _average, _highest, _counts;

    /// <param name="count">The number of values.</param>
    /// <param name="groups">The runs of equal values, in order. All other values are distinct.</param>
    /// <param name="capped">Whether each is capped, if any is. In a run, those that are come last.</param>
    public TiePattern(int count, TieGroup[] groups, bool[]? capped = null)
    {
        (Count, Groups, Capped, UntiedPairs) = (count, groups, capped, count * (count - 1L) / 2);
        foreach (var group in groups)
        {
            (Load, Largest) = (Load + group.Load(count), Math.Max(Largest, group.Size));
            UntiedPairs -= group.Size * (group.Size - 1L) / 2;
        }
    }

    public int Count { get; }

    public TieGroup[] Groups { get; }

    public bool[]? Capped { get; }

    public double Load { get; }

    /// <summary>The size of the largest group; 0 without ties.</summary>
    public int Largest { get; }

    /// <summary>The number of unordered pairs of different values.</summary>
    public long UntiedPairs { get; }

    /// <summary>Twice the average rank of the position's group.</summary>
    public int[] Average => _average ??= DoubledRanks(group => group.Start + group.End + 1);

    /// <summary>Twice the highest rank of the position's group, which is where the empirical copula is read.</summary>
    public int[] Highest => _highest ??= DoubledRanks(group => 2 * group.End);

    /// <summary>For each doubled rank r, how many values have a doubled rank of at most r.</summary>
    public int[] CumulativeCounts => _counts ??= Ranks.CumulativeCounts(Average);

    public static TiePattern None(int count) => Untied.Get(count, static count => new TiePattern(count, []));

    public static TiePattern Of(int[] doubledRanks, Variable? observed = null)
    {
        // A group's middle position lies inside it, so no other group has the same.
        var sizes = doubledRanks.Length <= 2048 ? stackalloc int[doubledRanks.Length] : new int[doubledRanks.Length];
        foreach (var rank in doubledRanks)
        {
            sizes[rank / 2 - 1]++;
        }

        var (groups, start) = (new List<TieGroup>(), 0);
        foreach (var size in sizes)
        {
            if (size > 1)
            {
                groups.Add(new(start, size));
            }

            start += size;
        }

        var capped = observed?.Capped is null ? null : observed.Sorted.Capped;
        return groups.Count > 0 || capped is not null ? new(start, [.. groups], capped) : None(start);
    }

    /// <summary>The ties of the negated values.</summary>
    public TiePattern Flipped(bool flips) => flips && Groups.Length > 0
        ? new(Count, Mirrored())
        : this;

    /// <summary>The groups that are left when the lightest are set aside, up to a load of all and of each.</summary>
    public TieGroup[] Heavy(double tolerated, double toleratedEach)
    {
        if (Load <= toleratedEach)
        {
            return [];
        }

        var loads = Array.ConvertAll(Groups, group => group.Load(Count));
        foreach (var load in loads.Length == 1 ? loads : RadixSort.Of(loads).Sorted)
        {
            if ((tolerated -= load) < 0 || load > toleratedEach)
            {
                return Array.FindAll(Groups, group => group.Load(Count) >= load);
            }
        }

        return [];
    }

    /// <summary>
    /// Where a likelihood takes each value to lie, or null if that is at its average rank for all. The stronger the
    /// dependence, the finer the detail that a tie hides. Capped values turn ranks into Kaplan and Meier's CDF.
    /// </summary>
    public RankRange[]? Ranges(double tau)
    {
        var tolerated = Tolerated * Elementary.Square(1 - Math.Abs(tau));
        var heavy = Heavy(tolerated, tolerated / 4);
        if (heavy.Length == 0 && Capped is null)
        {
            return null;
        }

        var cdf = Capped is null ? null : Variable.KaplanMeier(Count, Capped);
        var (ranges, highest) = (new RankRange[Count], Highest);
        for (int start = 0, next = 0; start < Count; start = highest[start] / 2)
        {
            var end = highest[start] / 2;
            if (cdf is null && end == start + 1)
            {
                ranges[start] = new(2 * end, 2 * end);
                continue;
            }

            var (below, upTo) = (ShareOf(start), ShareOf(end));
            var exact = Capped?.AsSpan(start..end).Count(false) ?? end - start;
            var isHeavy = next < heavy.Length && heavy[next].Start == start;
            var middle = Edge((below + upTo) / 2);
            ranges.AsSpan(start, exact).Fill(isHeavy && exact > 1 ? new(Edge(below), Edge(upTo)) : new(middle, middle));
            ranges.AsSpan((start + exact)..end).Fill(new(Edge(upTo), Edge(1)));
            next += isHeavy ? 1 : 0;
        }

        return ranges;

        double ShareOf(int count) => cdf is null || count == 0 ? (double)count / Count : cdf[count - 1];

        int Edge(double share) => share == 0 ? 0 : (int)Math.Round(2 * Count * share) + (share == 1 ? 2 : 1);
    }

    /// <summary>The same, with the average ranks in place of null.</summary>
    public RankRange[] RangesOrPoints(double tau) =>
        Ranges(tau) ?? Array.ConvertAll(Average, rank => new RankRange(rank, rank));

    /// <summary>How many values have this rank.</summary>
    public int SizeOf(int doubledRank) => Highest[doubledRank / 2 - 1] - doubledRank + 1;

    /// <summary>A position of a value with this rank.</summary>
    public int PositionOf(int doubledRank, bool capped)
    {
        var end = Highest[doubledRank / 2 - 1] / 2;
        return capped ? end - 1 : doubledRank - 1 - end;
    }

    private TieGroup[] Mirrored()
    {
        var groups = Array.ConvertAll(Groups, group => group with { Start = Count - group.End });
        Array.Reverse(groups);
        return groups;
    }

    private int[] DoubledRanks(Func<TieGroup, int> ofGroup)
    {
        var ranks = new int[Count];
        for (var position = 0; position < ranks.Length; position++)
        {
            ranks[position] = 2 * position + 2;
        }

        foreach (var group in Groups)
        {
            ranks.AsSpan(group.Start, group.Size).Fill(ofGroup(group));
        }

        return ranks;
    }
}
