using System.Text;

namespace DependenceMonitor.Streaming;

/// <summary>The two single series of a pair, and how they are joined.</summary>
internal sealed record SeriesPair(string X, string Y, AlignmentSettings Alignment);

/// <summary>
/// All that the settings say about one pair. <paramref name="Series"/> is null for a pair of observations.
/// </summary>
internal sealed record PairPlan(string Id, PairSettings Settings, SeriesPair? Series, TimeSpan? StallAfter);

/// <summary>The declared pairs with baskets expanded and defaults filled in, by id and by series.</summary>
internal sealed class PairCatalog
{
    private readonly WorkerSettings _settings;
    private readonly Dictionary<string, PairPlan> _declared = [];
    private readonly Dictionary<string, PairPlan[]> _bySeries;

    public PairCatalog(WorkerSettings settings)
    {
        _settings = settings;

        // A pair's own entry comes last, so that it can make an exception to its basket.
        foreach (var entry in settings.Baskets.SelectMany(basket => basket.Expand()).Concat(settings.Pairs))
        {
            var series = entry is { X: { } x, Y: { } y } ? new SeriesPair(x, y, entry.Alignment ?? new()) : null;
            series ??= _declared.GetValueOrDefault(IdOf(entry))?.Series;
            var stallAfter = entry.StallAfter ?? settings.StallAfter ?? DefaultStall(series?.Alignment);
            _declared[IdOf(entry)] = new PairPlan(IdOf(entry), entry.Settings, series, stallAfter);
        }

        OfSeries = [.. _declared.Values.Where(plan => plan.Series is not null)];
        _bySeries = OfSeries.SelectMany(plan => new[] { plan.Series!.X, plan.Series.Y }, (plan, id) => (plan, id))
            .GroupBy(use => use.id, use => use.plan)
            .ToDictionary(uses => uses.Key, uses => uses.ToArray());
    }

    /// <summary>The pairs that are made of single series.</summary>
    public IReadOnlyList<PairPlan> OfSeries { get; }

    /// <summary>Why no record could carry an id, or null.</summary>
    public static string? IdFault(string id) => Encoding.UTF8.GetByteCount(id) is > 0 and <= IdCache.MaxIdBytes
        ? null
        : $"An id has 1 to {IdCache.MaxIdBytes} bytes.";

    /// <summary>What is wrong with the pairs and baskets taken together, or null.</summary>
    public static string? Fault(WorkerSettings settings)
    {
        var count = settings.Baskets.Sum(basket => (long)basket.Series.Count * (basket.Series.Count - 1) / 2);
        if (count > settings.Limits.MaxPairs)
        {
            return $"The baskets expand to {count} pairs, and one worker may have to hold them all. Use smaller "
                + $"baskets, or raise limits.maxPairs from {settings.Limits.MaxPairs}.";
        }

        // Baskets may overlap where they agree.
        var twice = settings.Pairs.CountBy(IdOf)
            .Concat(settings.Baskets.SelectMany(basket => basket.Expand()).Distinct().CountBy(IdOf))
            .FirstOrDefault(id => id.Value > 1).Key;
        return twice is null ? null : $"The pair {twice} is declared twice. Keep one, or give one another id.";
    }

    public PairPlan PlanOf(string pair) =>
        _declared.GetValueOrDefault(pair) ?? new PairPlan(pair, _settings.Defaults, null, _settings.StallAfter);

    public bool IsOfSeries(string pair) => _declared.GetValueOrDefault(pair)?.Series is not null;

    public PairPlan[] Using(string series) => _bySeries.GetValueOrDefault(series, []);

    private static string IdOf(PairEntry entry) => entry.Id ?? $"{entry.X}/{entry.Y}";

    private static TimeSpan? DefaultStall(AlignmentSettings? alignment) =>
        alignment is null ? null : TimeSpan.FromTicks(Math.Max(5 * alignment.Interval.Ticks, TimeSpan.TicksPerMinute));
}
