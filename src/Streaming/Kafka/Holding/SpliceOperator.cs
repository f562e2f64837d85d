using System.Reactive.Linq;
using Microsoft.Extensions.Logging;

namespace DependenceMonitor.Streaming;

/// <summary>The operators that warm a key up on records that are sent as history.</summary>
internal static class SpliceOperator
{
    private const string Skipped = "The pair has had this time or a later one. The historic records that follow are "
        + "skipped without a reject, as long as that holds for them too.";

    /// <summary>Joins history and live data into one series, and refuses where they overlap.</summary>
    public static IObservable<Signal> Splice(this IObservable<Signal> signals, KeyedState state, ILogger log) =>
        signals.Stage((signal, next) =>
        {
            if (signal is not (Keyed(var key, var origin) and (Observed or Routed)))
            {
                next.OnNext(signal);
                return;
            }

            var (watched, tick) = (state[key], signal as Routed);
            var time = StateIO.ToTicks(tick?.Tick.Time ?? ((Observed)signal).Row.Time);
            if (origin.Era != Era.Live && GivesWay(watched, time))
            {
                var (now, dropped) = (watched.Silence.LastHeard, watched.Shown.WindowCount);
                foreach (var step in Endings.OfMonitor(watched, now, "starts again from its history"))
                {
                    next.OnNext(new Raised(step, origin));
                }

                watched.StartOver();
                log.StartedOver(key, dropped);
            }

            var seam = watched.Seams[tick?.Leg ?? 0];
            var wasSkipping = seam.IsSkipping;
            var refusal = origin.Era == Era.Live ? seam.TakeLive(time)
                : seam.TakeHistoric(time, origin.Era == Era.HistoricWithMore) ? null
                : Skipped;
            if (refusal is null)
            {
                next.OnNext(signal);
            }
            else if (origin.Era == Era.Live || !wasSkipping)
            {
                next.OnNext(new Refused(origin, RejectReasons.Late, refusal, key));
            }
        });

    /// <summary>Marks the events that historic records have caused.</summary>
    public static IObservable<Signal> MarkHistoric(this IObservable<Signal> signals) => signals.Select(signal =>
        signal is Raised { Origin.Era: not Era.Live } raised
            ? raised with { Event = raised.Event with { Historic = true } }
            : signal);

    // A pair that is added to series which tick already has had a few records by the time its history is fed.
    private static bool GivesWay(Watched watched, long time) =>
        watched.Read(monitor => monitor.WindowCount <= monitor.Settings.Window / 10)
        && !Array.Exists(watched.Seams, seam => seam.HasHistory)
        && Array.Exists(watched.Seams, seam => seam.HasLiveAfter(time));
}
