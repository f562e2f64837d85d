namespace DependenceMonitor.Estimation;

/// <summary>A measure of a sample that settings and reports refer to by name.</summary>
public sealed class SampleMeasure
{
    private readonly Func<RankedSample, double?> _compute;

    private SampleMeasure(string name, string title, Func<RankedSample, double?> compute) =>
        (Name, Title, _compute) = (name, title, compute);

    /// <summary>Every measure. The tail concentrations are those of the most extreme 10%.</summary>
    public static IReadOnlyList<SampleMeasure> All { get; } =
    [
        new("kendall", "Kendall's tau-b", sample => sample.Kendall) { Interval = sample => sample.KendallInterval },
        new("spearman", "Spearman's rho", sample => sample.Spearman),
        new("pearson", "Pearson's correlation", sample => sample.Pearson),
        new("blomqvist", "Blomqvist's beta", sample => sample.Blomqvist),
        new("gini", "Gini's gamma", sample => sample.Gini),
        new("schweizer-wolff", "Schweizer-Wolff sigma", sample => sample.SchweizerWolff),
        new("hoeffding", "Hoeffding's Phi", sample => sample.Hoeffding),
        new("supremum", "Largest gap from independence", sample => sample.SupremumDistance),
        new("pickands", "Pickands function at 1/2", sample => sample.Pickands(0.5)),
        Concentration("low-low", "Both in their lowest 10%", Corner.LowLow),
        Concentration("high-high", "Both in their highest 10%", Corner.HighHigh),
        Concentration("low-high", "x in its lowest 10%, y in its highest", Corner.LowHigh),
        Concentration("high-low", "x in its highest 10%, y in its lowest", Corner.HighLow),
    ];

    /// <summary>The name used in settings and in JSON.</summary>
    public string Name { get; }

    internal string Title { get; }

    private Func<RankedSample, IntervalEstimate?>? Interval { get; init; }

    /// <summary>The measure of that name, in any case, or null.</summary>
    public static SampleMeasure? Find(string name) =>
        All.FirstOrDefault(measure => measure.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The measure's value, or null where it is undefined.</summary>
    public double? Of(RankedSample sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        return _compute(sample);
    }

    /// <summary>The measure's name.</summary>
    public override string ToString() => Name;

    /// <summary>The measure with its 95% interval, for those that have one.</summary>
    internal IntervalEstimate? IntervalOf(RankedSample sample) => Interval?.Invoke(sample);

    private static SampleMeasure Concentration(string name, string title, Corner corner) =>
        new($"concentration-{name}", title, sample => sample.TailConcentration(corner)?.Value)
        {
            Interval = sample => sample.TailConcentration(corner),
        };
}
