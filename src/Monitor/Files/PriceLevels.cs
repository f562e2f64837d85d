namespace DependenceMonitor.Cli;

/// <summary>
/// Notices untransformed series that are price levels, whose dependence is mostly that of their trends.
/// </summary>
internal static class PriceLevels
{
    /// <summary>How many of a series' first values are looked at.</summary>
    public const int Looked = 500;

    private const int Fewest = 20;

    // Returns and claims have a lag-one autocorrelation near 0, and a random walk of even 30 steps about 0.85.
    private const double Persistent = 0.75;

    /// <summary>A warning that names the flag to use, if any of the series looks like levels; or null.</summary>
    public static string? Warning(string name, IEnumerable<IEnumerable<double>> series)
    {
        var levels = series.Select(values => values.Take(Looked).ToArray()).Where(LooksLikeLevels).ToList();
        var transform = levels.All(values => values.Min() > 0) ? "log-return" : "difference";
        return levels.Count == 0 ? null
            : $"Warning: {name} looks like price levels, not returns: each value is close to the one before. "
                + $"Trends then pass for dependence. Pass --transform {transform}.";
    }

    private static bool LooksLikeLevels(double[] values)
    {
        var steps = values.Zip(values.Skip(1), (before, after) => after - before).ToList();

        // A file that is sorted by this column is persistent too, but never turns.
        if (values.Length < Fewest || steps.Min() >= 0 || steps.Max() <= 0)
        {
            return false;
        }

        var mean = values.Average();
        var spread = values.Sum(value => (value - mean) * (value - mean));
        return 1 - (steps.Sum(step => step * step) / (2 * spread)) > Persistent;
    }
}
