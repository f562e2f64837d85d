using System.Reactive.Linq;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>The worker's pipeline on a table.</summary>
internal sealed class Replay(DataSet data, TableShape shape, WorkerSettings settings, Action<string> note)
{
    // On one core, batches pay only once the pairs no longer fit in its cache.
    private const int FewPairs = 100;

    private readonly PairCatalog _catalog = new(settings);
    private readonly KeyedState _state = new();

    // Looking each row's pair up in the state would fetch it into the cache, long before its batch is worked on.
    private readonly HashSet<string> _seen = [];

    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether the snapshots will be read. If not, only the tests that the alerts need are run.</summary>
    public bool WantsSnapshots { get; init; } = true;

    /// <summary>The pairs and portfolios as they stand, once the events have ended.</summary>
    public IEnumerable<IMonitor> Monitors => _state.All.Select(watched => watched.Read(monitor => monitor));

    /// <summary>
    /// Every alert, snapshot and rejection, in the order of the rows. Subscribe once: that reads the whole table, on
    /// the subscriber's thread. The notes on the whole run come at the end.
    /// </summary>
    public IObservable<PairEvent> Events()
    {
        var (rows, routes) = Open();
        var notes = new ReplayNotes(data, isOfSeries: routes.Plans.Count > 0, note);
        int? threads = Threads == 1 && Math.Max(routes.Plans.Count, data.Ids.Count) <= FewPairs ? null : Threads;
        return Pipeline.Of(rows.Do(signal => notes.NoteInput(signal, routes)), routes, _state, threads)
            .Do(notes.NoteOutput, () => notes.Conclude([.. Monitors]))
            .OfType<Raised>()
            .Select(raised => raised.Event);
    }

    /// <summary>In place of the events, the rows that the monitors would be given. Subscribe once.</summary>
    public IObservable<Observed> Rows()
    {
        var (rows, routes) = Open();
        return rows.Route(routes).Align(_state).OfType<Observed>();
    }

    private (IObservable<Signal> Rows, RouteTable Routes) Open()
    {
        data.CheckSeason(settings.Defaults);
        var planner = new ReplayPlans(data, shape, settings, note);
        var plans = shape.IsOfSeries ? planner.Make() : [];
        planner.CheckPairCount(shape.IsOfSeries ? 0 : data.Ids.Count);
        plans.ForEach(Start);

        var routes = new RouteTable(plans);
        return (TableSignals.Of(data, routes.Plans.Count > 0 ? null : shape.KeyOf(data)).Do(StartIfNew), routes);
    }

    // The settings' pairs of series mean nothing for a table of ready-made pairs.
    private void StartIfNew(Signal signal)
    {
        if (signal is Observed { Key: var pair } && _seen.Add(pair) && _state.Find(pair) is null)
        {
            Start(_catalog.PairOf(pair) with { Series = [] });
        }
    }

    private void Start(WatchPlan plan) =>
        _state.Add(new Watched(plan is PairPlan pair ? pair with { DefersTests = !WantsSnapshots } : plan));
}
