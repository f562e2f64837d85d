namespace DependenceMonitor.Estimation;

/// <summary>The changes that are watched for, and their likelihood ratios, shared by all pairs.</summary>
internal static class Alternatives
{
    private static readonly double[] Correlations = [0, 0.3, 0.55, 0.8];

    public static IReadOnlyList<Alternative> All { get; } = Build();

    public static float[] Weights { get; } = [.. All.Select(each => (float)(each.Weight / All.Sum(other => other.Weight)))];

    private static readonly float[][] Tables = [.. Correlations.Select(Tabulate)];

    /// <summary>Each alternative's likelihood ratio for an observation in a cell.</summary>
    public static ReadOnlySpan<float> Ratios(double correlation, int cell)
    {
        var level = correlation switch { < 0.15 => 0, < 0.42 => 1, < 0.68 => 2, _ => 3 };
        return Tables[level].AsSpan(cell * Weights.Length, Weights.Length);
    }

    private static Alternative[] Build()
    {
        var all = new List<Alternative>();
        foreach (var sign in (int[])[1, -1])
        {
            all.AddRange(((double[])[0.15, 0.25, 0.4, 0.6, 0.9, 1.4]).Select(size => new Alternative(sign * size, 0, 0, 1)));
            all.AddRange(((double[])[0.12, 0.2, 0.33, 0.55]).Select(size => new Alternative(0, sign * size, -sign * size, 1.5)));
            all.AddRange(((double[])[0.2, 0.35]).Select(size => new Alternative(0, sign * size, sign * size, sign > 0 ? 2 : 1)));
            foreach (var size in (double[])[0.3, 0.6])
            {
                all.Add(new Alternative(0.3 * sign * size, sign * size, 0, 0.5));
                all.Add(new Alternative(0.3 * sign * size, 0, sign * size, 0.5));
            }
        }

        return [.. all];
    }

    private static float[] Tabulate(double correlation)
    {
        var columns = All.Select(each => each.LikelihoodRatios(correlation)).ToArray();
        return [.. Enumerable.Range(0, RankGrid.Cells).SelectMany(cell => columns.Select(column => (float)column[cell]))];
    }
}
