using System.ComponentModel.DataAnnotations;
using System.Reactive.Linq;

namespace DependenceMonitor.Streaming;

/// <summary>Makes a pair of two separate feeds.</summary>
public static class AlignOperator
{
    /// <summary>
    /// Joins two series on event time, as the worker does: at most one observation for each interval, dated at the
    /// interval's start and given out when both series have passed its end by the grace period. When both series have
    /// ended, the remaining intervals close. The result does not depend on how the series interleave.
    /// </summary>
    /// <param name="x">The first series.</param>
    /// <param name="y">The second series.</param>
    /// <param name="settings">The interval, the aggregate and the policies for late and missing ticks.</param>
    /// <param name="onRejected">Called with each tick that is left out, and the cause. None ends the stream.</param>
    /// <exception cref="ArgumentException">A setting is out of range.</exception>
    public static IObservable<Observation> AlignWith(
        this IObservable<Tick> x,
        IObservable<Tick> y,
        AlignmentSettings settings,
        Action<Tick, string>? onRejected = null)
    {
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(y);
        ArgumentNullException.ThrowIfNull(settings);
        List<ValidationResult> faults = [];
        if (!Validator.TryValidateObject(
            settings, new ValidationContext(settings), faults, validateAllProperties: true))
        {
            throw new ArgumentException(faults[0].ErrorMessage, nameof(settings));
        }

        return Observable.Defer(() =>
        {
            var aligner = new Aligner(settings);
            return x.Select(tick => (Leg: Leg.X, Tick: tick)).Merge(y.Select(tick => (Leg: Leg.Y, Tick: tick)))
                .SelectMany(next => Step((closed, refused) => aligner.Add(next.Leg, next.Tick, closed, refused)))
                .Concat(Observable.Return(aligner).SelectMany(last => Step(last.Complete)));
        });

        List<Observation> Step(Action<List<Observation>, List<RefusedTick>> step)
        {
            (List<Observation> closed, List<RefusedTick> refused) = ([], []);
            step(closed, refused);
            refused.ForEach(item => onRejected?.Invoke(item.Tick, item.Detail));
            return closed;
        }
    }
}
