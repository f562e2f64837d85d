using DependenceMonitor.Estimation;

namespace DependenceMonitor.Streaming;

/// <summary>
/// A pair's sliding window behind its volatility filter, and the count of observations to the next hop.
/// </summary>
internal sealed class PairWindow(PairSettings settings)
{
    private readonly RollingWindow _window = new(settings.Window);

    // The detector has the usual filters already.
    private (SeriesFilter X, SeriesFilter Y)? _own =
        settings.Filter == VolatilityFilter.Ewma ? null : NewFilters(settings);

    // The first hop ends when the window is first full, so the count starts at its cap.
    private int _sinceHop = int.MaxValue;

    public int Count => _window.Count;

    public bool NextEndsHop => Count + 1 >= settings.Window && _sinceHop >= settings.Hop - 1;

    /// <summary>Adds an observation, and says whether it ends a hop.</summary>
    /// <param name="value">The observation.</param>
    /// <param name="filtered">What the detector's filters made of it.</param>
    public bool Add(in Observation value, (double X, double Y) filtered)
    {
        var endsHop = NextEndsHop;
        var (x, y) = _own is { } own ? (own.X.Next(value.X), own.Y.Next(value.Y)) : filtered;
        _window.Add(x, y);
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
        writer.Write(_own is not null);
        if (_own is { } own)
        {
            writer.WriteSection(FilterDefinition, () =>
            {
                own.X.Write(writer);
                own.Y.Write(writer);
            });
        }
    }

    /// <summary>Reads a window of any length, and keeps its latest observations.</summary>
    public void Read(VersionedReader reader, ICollection<string> resets)
    {
        _sinceHop = reader.ReadInt32();
        _window.Read(reader);
        if (!reader.ReadHasOwnFilters())
        {
            return;
        }

        var (x, y) = _own ??= NewFilters(settings);
        var kept = reader.TryReadSection(FilterDefinition, () =>
        {
            x.Read(reader);
            y.Read(reader);
        });
        if (!kept)
        {
            resets.Add("the GARCH filter (the window's length changed)");
        }
    }

    private static (SeriesFilter X, SeriesFilter Y) NewFilters(PairSettings settings) =>
        (new(settings.Filter, settings.Window), new(settings.Filter, settings.Window));

    private string FilterDefinition =>
        settings.Filter == VolatilityFilter.Garch ? FormattableString.Invariant($"{settings.Window}") : "";
}
