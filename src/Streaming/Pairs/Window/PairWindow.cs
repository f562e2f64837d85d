using DependenceMonitor.Estimation;

namespace DependenceMonitor.Streaming;

/// <summary>
/// A pair's sliding window behind its volatility filter, and the count of observations to the next hop.
/// </summary>
internal sealed class PairWindow(PairSettings settings)
{
    private readonly RollingWindow _window = new(settings.Window);
    private readonly SeriesFilter _filterX = new(settings.Filter, settings.Window);
    private readonly SeriesFilter _filterY = new(settings.Filter, settings.Window);

    // The first hop ends when the window is first full, so the count starts at its cap.
    private int _sinceHop = int.MaxValue;

    public int Count => _window.Count;

    public bool NextEndsHop => Count + 1 >= settings.Window && _sinceHop >= settings.Hop - 1;

    /// <summary>Adds an observation, and says whether it ends a hop.</summary>
    public bool Add(double x, double y)
    {
        var endsHop = NextEndsHop;
        _window.Add(_filterX.Next(x), _filterY.Next(y));
        _sinceHop = endsHop ? 0 : Math.Min(_sinceHop, int.MaxValue - 1) + 1;
        return endsHop;
    }

    /// <summary>The window's ranks, and a snapshot of everything but the model.</summary>
    public (RankedSample Sample, Snapshot Snapshot) Measure(string pair, DateTimeOffset? time, long index)
    {
        // The values are much of what a hop allocates, and the usual settings need only the ranks.
        var sample = _window.ToSample(settings.Measures.Count > 0 || settings.Method != Estimator.PseudoLikelihood);
        var lower = sample.TailConcentration(Corner.LowLow, Estimates.TailLevel);
        var upper = sample.TailConcentration(Corner.HighHigh, Estimates.TailLevel);
        return (sample, new Snapshot
        {
            Pair = pair,
            Time = time,
            Index = index,
            N = Count,
            Kendall = _window.Kendall,
            KendallInterval = sample.KendallInterval.ToInterval(),
            Spearman = _window.Spearman,
            Pearson = _window.Pearson,
            LowerTail = lower?.Value,
            LowerTailInterval = lower.ToInterval(),
            UpperTail = upper?.Value,
            UpperTailInterval = upper.ToInterval(),
            Measures = settings.Measures.Distinct().ToDictionary(
                measure => measure.Name, measure => measure.Of(sample)),
        });
    }

    public (double[] X, double[] Y) Copy()
    {
        var (x, y) = (new double[Count], new double[Count]);
        _window.CopyTo(x, y);
        return (x, y);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_sinceHop);
        _window.Write(writer);
        writer.WriteSection(FilterDefinition, () =>
        {
            _filterX.Write(writer);
            _filterY.Write(writer);
        });
    }

    /// <summary>Reads a window of any length, and keeps its latest observations.</summary>
    public void Read(VersionedReader reader, ICollection<string> resets)
    {
        _sinceHop = reader.ReadInt32();
        _window.Read(reader);
        var kept = reader.TryReadSection(FilterDefinition, () =>
        {
            _filterX.Read(reader);
            _filterY.Read(reader);
        });
        if (!kept)
        {
            resets.Add("the GARCH filter (the window's length changed)");
        }
    }

    private string FilterDefinition =>
        settings.Filter == VolatilityFilter.Garch ? FormattableString.Invariant($"{settings.Window}") : "";
}
