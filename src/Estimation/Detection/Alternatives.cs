namespace DependenceMonitor.Estimation;

/// <summary>The changes that are watched for, and their likelihood ratios, shared by all pairs.</summary>
/// <remarks>Each group's length is a multiple of eight, so that it fills whole vectors.</remarks>
internal static class Alternatives
{
    public const int FirstConcordance = 8;
    public const int FirstTail = 24;
    public const int Count = 56;

    // Not changes of dependence, but what a filter that lags leaves behind. They compete with the others.
    private static readonly Alternative[] Volatility =
    [
        .. ((double[])[-0.9, -0.5, -0.25, -0.12, 0.12, 0.25, 0.5, 0.9])
            .Select(step => new Alternative(1, Volatility: step)),
    ];

    private static readonly Alternative[] Rises =
    [
        new(0.3, 0.1), new(1.4, 0.17), new(1.1, 0.27), new(0.5, 0.42), new(0.6, 0.62), new(0.3, 0.9), new(0.3, 1.4),
        new(0.6, double.PositiveInfinity),
    ];

    // The first two groups have the shapes of a Gaussian copula's turn into Clayton's and into Gumbel's.
    private static readonly Alternative[] OneTail =
    [
        // One tail tightens as the other loosens.
        new(0.5, -0.01, 0.2, -0.1, 0.13),
        new(0.6, -0.04, 0.32, -0.2, 0.17),
        new(0.9, -0.07, 0.45, -0.3, 0.19),
        new(1.6, -0.25, 0.62, -0.5, 0.05),
        new(0.3, -0.45, 0.9, -0.8),

        // One tail tightens.
        new(0.4, 0, 0.16, -0.03, 0.18),
        new(2.8, -0.02, 0.28, -0.09, 0.24),
        new(0.4, 0, 0.45, -0.1, 0.3),

        // One tail tightens, and concordance rises with it.
        new(0.3, 0.15, 0.35, 0, 0.2),
        new(0.2, 0.3, 0.6, 0, 0.3),

        // One tail loosens.
        new(0.5, -0.03, -0.22, 0.07, -0.15),
        new(0.6, -0.17, -0.38, 0.21),
        new(0.2, -0.3, -0.5),
    ];

    // Into and out of a Student copula.
    private static readonly Alternative[] BothTails =
    [
        new(0.7, 0, 0.12, 0.12, 0.28),
        new(5, -0.02, 0.22, 0.22, 0.39),
        new(0.7, -0.04, 0.35, 0.35, 0.5),
        new(0.4, 0, -0.12, -0.12, -0.28),
        new(0.8, 0, -0.22, -0.22, -0.39),
        new(0.2, -0.2, -0.4, -0.4),
    ];

    // How much a step in concordance shows along the diagonal depends on where it starts.
    private static readonly Lazy<float[]>[] Tables =
        [.. ((double[])[0, 0.3, 0.55, 0.77, 0.93]).Select(level => new Lazy<float[]>(() => Tabulate(level)))];

    public static IReadOnlyList<Alternative> All { get; } =
    [
        .. Volatility,
        .. Rises, .. Rises.Select(rise => rise with { Concordance = -rise.Concordance }),
        .. OneTail, .. OneTail.Select(change => change.Mirror), .. BothTails,
    ];

    /// <summary>The prior weights, scaled so that those of the changes in dependence sum to 1.</summary>
    public static float[] Weights { get; } =
        [.. All.Select(each => (float)(each.Weight / All.Skip(FirstConcordance).Sum(other => other.Weight)))];

    /// <summary>Writes each alternative's likelihood ratio for an observation.</summary>
    public static void Ratios(double correlation, Placement placement, Span<float> ratios)
    {
        var table = Tables[correlation switch { < 0.15 => 0, < 0.42 => 1, < 0.68 => 2, < 0.86 => 3, _ => 4 }].Value;
        table.AsSpan(placement.PooledCell * Count, FirstTail).CopyTo(ratios);
        table.AsSpan((placement.Cell * Count) + FirstTail, Count - FirstTail).CopyTo(ratios[FirstTail..]);
    }

    private static float[] Tabulate(double correlation)
    {
        var table = new float[RankGrid.Cells * Count];
        for (var k = 0; k < Count; k++)
        {
            var ratios = All[k].LikelihoodRatios(correlation);
            for (var cell = 0; cell < ratios.Length; cell++)
            {
                table[(cell * Count) + k] = (float)ratios[cell];
            }
        }

        return table;
    }
}
