namespace DependenceMonitor.Streaming;

/// <summary>One pair's state machine.</summary>
internal sealed partial class PairMonitor : IMonitor
{
    private readonly Transformer _transformer;
    private readonly RecentValues _recent;
    private readonly PairWindow _window;
    private readonly ChangeWatch _changes;
    private readonly PairModel? _model;
    private readonly ModelWatch? _modelAlerts;
    private readonly LimitWatches _limits;

    public PairMonitor(string pair, PairSettings settings)
    {
        (Pair, Settings) = (pair, settings);
        _transformer = new Transformer(settings.Transform);
        Adjustment = new Adjustment(settings, series: 2);
        _recent = new RecentValues(settings.Window);
        _window = new PairWindow(settings);
        var alerts = new AlertWriter(pair, settings, _recent);
        _changes = new ChangeWatch(settings, _recent, alerts, Incidents);
        _model = settings.Refit ? new PairModel(pair, settings) : null;
        _modelAlerts = settings.Refit ? new ModelWatch(settings, alerts) : null;
        _limits = new LimitWatches(settings.Limits, SnapshotStatistic.Under(settings), alerts);
    }

    public string Pair { get; }

    public PairSettings Settings { get; }

    /// <inheritdoc cref="PairPlan.DefersTests"/>
    public bool DefersTests { get; private init; }

    public long Index { get; private set; }

    public DateTimeOffset? Time { get; private set; }

    public int WindowCount => _window.Count;

    public Snapshot? Latest { get; private set; }

    public Adjustment Adjustment { get; }

    public IncidentLog Incidents { get; } = new();

    public bool IsPastLimit => _limits.IsAnyBreached;

    PairEvent? IMonitor.Latest => Latest;

    public bool RefitIsNext => _window.NextEndsHop;

    /// <summary>
    /// A pair with an empty window that counts on from an index, so that its alerts' ids stay unique.
    /// </summary>
    public static PairMonitor StartAt(string pair, PairSettings settings, long index, bool defersTests = false) =>
        new(pair, settings) { Index = index, DefersTests = defersTests };

    void IMonitor.Observe(in CrossSection row, ICollection<PairEvent> events) => Observe(row.Observation, events);

    /// <summary>Takes one observation, and adds the events that it causes to <paramref name="events"/>.</summary>
    public void Observe(in Observation observation, ICollection<PairEvent> events)
    {
        if (_transformer.Check(observation) is var (reason, detail))
        {
            events.Add(new Rejection
            {
                Pair = Pair,
                Time = observation.Time,
                Index = Index,
                Observation = observation,
                Reason = reason,
                Detail = detail,
            });
            return;
        }

        Index++;
        Time = observation.Time?.ToUniversalTime();
        Incidents.EndAbandoned(Index, Time, events);
        if (_transformer.Apply(observation) is not { } value)
        {
            return;
        }

        Span<double> adjusted = [value.X, value.Y];
        Adjustment.Apply(Time, adjusted);
        value = new Observation(value.Time, adjusted[0], adjusted[1]);
        _recent.Add(value);
        if (_changes.Add(value, Index, events) is { } change)
        {
            _modelAlerts?.NoteChange(change);
        }

        if (_window.Add(value, _changes.Filtered))
        {
            EndHop(events);
        }
    }

    /// <summary>The window as the fits see it, transformed and filtered, oldest first.</summary>
    public (double[] X, double[] Y) CopyWindow() => _window.Copy();

    private void EndHop(ICollection<PairEvent> events)
    {
        var (sample, snapshot) = _window.Measure(Pair, Time, Index);
        List<Alert> alerts = [];
        if (_model is not null && _modelAlerts is not null)
        {
            var leading = _model.Leading;
            snapshot = _model.Refit(
                sample, snapshot, mayChangeFamily: !_modelAlerts.StraddlesChange(snapshot), DefersTests);
            alerts.AddRange(_modelAlerts.Judge(_model.Leading == snapshot ? leading : null, snapshot));
        }

        alerts.AddRange(_limits.Judge(snapshot));
        (snapshot.Gof as WindowTests)?.KeepRanksOnly();
        events.Add(Latest = snapshot);
        alerts.ForEach(alert => Incidents.Raise(alert, events));
    }
}
