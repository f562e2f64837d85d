namespace DependenceMonitor.Estimation;

/// <summary>
/// The largest replicates as exponential excesses over the next one. A Cramér–von Mises statistic is a weighted sum
/// of χ² variables, whose tail is exponential; a Kolmogorov–Smirnov tail is lighter, so it errs on the safe side.
/// </summary>
internal sealed record ReplicateTail(double Start, double Share, int Size, double TotalExcess)
{
    // A tiny sample can come up again among its own replicates, and must then count as reaching its own statistic.
    public const double Slack = 1e-4;

    public static ReplicateTail Fit(double[] replicates)
    {
        replicates = RadixSort.Of(replicates).Sorted;
        var size = (int)(1.5 * Math.Sqrt(replicates.Length));
        var start = replicates[^(size + 1)];
        var excess = 0.0;
        foreach (var value in replicates.AsSpan(^size))
        {
            excess += value - start;
        }

        return new ReplicateTail(start, (size + 1.0) / (replicates.Length + 1), size, excess);
    }

    /// <summary>The predictive probability, which allows for the error in the fitted scale.</summary>
    public double? Beyond(double statistic) => statistic > Start && TotalExcess > Slack * Size * Start
        ? Math.Max(Share * Math.Pow(1 + (statistic - Start) / TotalExcess, -Size), 1e-300)
        : null;
}
