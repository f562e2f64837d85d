using System.Diagnostics.CodeAnalysis;
using System.Reactive.Linq;
using System.Text;

namespace DependenceMonitor.Streaming;

/// <summary>Starts timing the refit of a key. Disposing the result ends it.</summary>
internal delegate IDisposable RefitTimer(string key);

/// <summary>Puts the worker's state machines on any stream of observations.</summary>
public static class MonitorOperator
{
    private static readonly Origin Nowhere = new("", 0, 0);

    /// <summary>
    /// Watches one pair. Gives a <see cref="Snapshot"/> each hop, an <see cref="Alert"/> when something changes, and a
    /// <see cref="Rejection"/> for an observation that cannot be used. Each subscription starts with an empty window,
    /// and its events depend only on the settings and the order of the observations.
    /// </summary>
    /// <param name="observations">The pair's observations, in time order.</param>
    /// <param name="settings">How to watch it.</param>
    /// <param name="pair">The pair's id. One of the form <c>DAX/CAC</c> also names the series in alerts.</param>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "It is released, and no call fits both overloads.")]
    public static IObservable<PairEvent> MonitorDependence(
        this IObservable<Observation> observations, PairSettings settings, string pair = "x/y") =>
        MonitorPair(observations, settings, pair, state: null);

    /// <summary>Watches one pair in the same way, and goes on from where the state has it.</summary>
    /// <param name="observations">The pair's observations that the state has not seen, in time order.</param>
    /// <param name="settings">
    /// How to watch it. What they no longer fit is listed in <see cref="OperatorState.Resets"/>.
    /// </param>
    /// <param name="pair">The pair's id, under which the state holds it.</param>
    /// <param name="state">Where a subscription finds the pair, and leaves it.</param>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public static IObservable<PairEvent> MonitorDependence(
        this IObservable<Observation> observations, PairSettings settings, string pair, OperatorState state) =>
        MonitorPair(observations, settings, pair, state ?? throw new ArgumentNullException(nameof(state)));

    /// <summary>
    /// Watches a book of series as one. Gives a <see cref="PortfolioSnapshot"/> each hop, an <see cref="Alert"/> when
    /// something changes, and a <see cref="Rejection"/> for a value that cannot be used. Its events depend only on the
    /// settings and the order of the observations.
    /// </summary>
    /// <param name="observations">The members' values, in time order.</param>
    /// <param name="portfolio">Its members, and how to watch them.</param>
    /// <param name="state">
    /// Where a subscription finds the portfolio, and leaves it; members may have come and gone meanwhile. Without it,
    /// each subscription starts with an empty window.
    /// </param>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public static IObservable<PairEvent> MonitorPortfolio(
        this IObservable<PortfolioObservation> observations, PortfolioSettings portfolio, OperatorState? state = null)
    {
        ArgumentNullException.ThrowIfNull(observations);
        SettingsCheck.ThrowIfInvalid(portfolio);
        var rows =
            observations.Select(observation => new CrossSection(observation.Time, [.. observation.Values ?? []]));
        return Watch(rows, new PortfolioPlan(portfolio), state);
    }

    /// <summary>Gives each row to the monitor of its key, and passes on the events.</summary>
    internal static IObservable<Signal> Monitor(
        this IObservable<Signal> signals, KeyedState state, RefitTimer? timer = null, bool countsDoubts = false)
    {
        List<PairEvent> events = [];
        return signals.Stage((signal, next) =>
        {
            if (signal is not Observed(var key, var row, var origin))
            {
                next.OnNext(signal);
                return;
            }

            var watched = state[key];
            if (countsDoubts)
            {
                watched.Doubts.Add(row.Time, row.Values);
            }

            using (timer is not null && watched.RefitIsNext ? timer(key) : null)
            {
                watched.Observe(row, events);
            }

            foreach (var item in events)
            {
                var isInterval = item is Rejection && watched.Aligner is not null;
                next.OnNext(new Raised(item, isInterval ? OfInterval(origin, (Rejection)item) : origin));
            }

            events.Clear();
            watched.Show();
        });
    }

    // The reject holds the whole interval, at the position of the tick that closed it.
    private static Origin OfInterval(Origin tick, Rejection rejection) => tick with
    {
        Key = Encoding.UTF8.GetBytes(rejection.Pair),
        Value = JsonWriting.RenderObject(json =>
        {
            json.WriteTime("time", rejection.Observation.Time);
            if (rejection.Series is { } series)
            {
                json.WriteString("series", series);
                json.WriteFinite("value", rejection.Observation.X);
                return;
            }

            json.WriteFinite("x", rejection.Observation.X);
            json.WriteFinite("y", rejection.Observation.Y);
        }),
    };

    private static IObservable<PairEvent> MonitorPair(
        IObservable<Observation> observations, PairSettings settings, string pair, OperatorState? state)
    {
        ArgumentNullException.ThrowIfNull(observations);
        SettingsCheck.ThrowIfInvalid(settings);
        ArgumentException.ThrowIfNullOrEmpty(pair);
        return Watch(
            observations.Select(observation => CrossSection.Of(observation)), new PairPlan(pair, settings), state);
    }

    private static IObservable<PairEvent> Watch(IObservable<CrossSection> rows, WatchPlan plan, OperatorState? state)
    {
        var pair = plan.Id;
        return Observable.Using(
            () => (state ?? new OperatorState()).Lease("monitor", pair, Open, held => held[pair].Read(m => m.Save())),
            lease => Observable.Using(
                () => lease.Use(held => new Lane<Signal>(signals => signals.Monitor(held))),
                lane => rows.SelectMany(
                    row => lease.Use(_ => lane.Push(new Observed(pair, row, Nowhere))),
                    (_, signal) => ((Raised)signal).Event)));

        KeyedState Open(SavedState? saved, ICollection<string> resets)
        {
            var held = new KeyedState();
            held.Add(new Watched(plan, saved is { } bytes ? plan.Restore(bytes, resets) : plan.Start(0)));
            return held;
        }
    }
}
