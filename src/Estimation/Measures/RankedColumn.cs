namespace DependenceMonitor.Estimation;

/// <summary>One variable of a sample: its ranks, its ties, and its values if they are known.</summary>
/// <param name="doubledRanks">Twice the average rank of each value, from 2 to 2n.</param>
/// <param name="observed">The values, which only Pearson's correlation, fitted margins and caps need.</param>
/// <param name="ties">The ties, if they are known already.</param>
internal sealed class RankedColumn(int[] doubledRanks, Variable? observed = null, TiePattern? ties = null)
{
    private TiePattern? _ties = ties;
    private int[]? _order;

    public RankedColumn(Variable observed)
        : this(Ranks.Doubled(observed.Values), observed)
    {
    }

    public int[] DoubledRanks => doubledRanks;

    public Variable? Observed => observed;

    public TiePattern Ties => _ties ??= TiePattern.Of(doubledRanks, observed);

    /// <summary>For each doubled rank r, how many observations have a doubled rank of at most r.</summary>
    public int[] CumulativeCounts => Ties.CumulativeCounts;

    /// <summary>The observations' indices by ascending rank.</summary>
    public int[] Order => _order ??= Ranks.Order(doubledRanks, CumulativeCounts);

    public bool IsConstant => !doubledRanks.AsSpan().ContainsAnyExcept(doubledRanks.Length + 1);

    /// <summary>
    /// Gives draws the ties and caps of a sample. The k-th smallest takes the rank of the sample's k-th smallest
    /// (Kojadinovic, 2017), except that where the sample has a cap, one of the remaining draws is capped at random.
    /// </summary>
    /// <param name="ties">The sample's pattern.</param>
    /// <param name="draws">Uniform draws.</param>
    /// <param name="random">Chooses the capped ones.</param>
    /// <param name="margin">Gives the draws values, if they need any.</param>
    public static RankedColumn Like(TiePattern ties, double[] draws, SeededRandom random, Margin? margin = null)
    {
        var (order, ranks, capped) = (RadixSort.Of(draws).Order, new int[draws.Length], new bool[draws.Length]);
        var (values, value) = (new double[draws.Length], margin?.Quantile(0) ?? 0);
        for (var k = 0; k < order.Length; k++)
        {
            if (ties.Capped?[k] == true)
            {
                var chosen = k + random.Next(order.Length - k);
                var row = order[chosen];
                Array.Copy(order, k, order, k + 1, chosen - k);
                (order[k], capped[row]) = (row, true);
            }
            else
            {
                value = margin?.Quantile(draws[order[k]]) ?? 0;
            }

            (ranks[order[k]], values[order[k]]) = (ties.Average[k], value);
        }

        return new RankedColumn(ranks, new Variable(values, capped), ties);
    }

    public RankedColumn Flipped(bool flips) =>
        flips ? new(Ranks.Reversed(doubledRanks), null, Ties.Capped is null ? Ties.Flipped(flips) : null) : this;

    /// <summary>Some of the observations, ranked anew.</summary>
    public RankedColumn Rows(int[] rows) =>
        new(Ranks.Doubled(Array.ConvertAll(rows, row => (double)doubledRanks[row])), observed?.Rows(rows));

    /// <summary>Where each observation lies, given <see cref="TiePattern.Ranges"/>.</summary>
    public RankRange[] Ranges(RankRange[]? byPosition)
    {
        var ranges = new RankRange[doubledRanks.Length];
        for (var row = 0; row < ranges.Length; row++)
        {
            var rank = doubledRanks[row];
            ranges[row] = byPosition?[Ties.PositionOf(rank, observed?.IsCapped(row) == true)] ?? new(rank, rank);
        }

        return ranges;
    }
}
