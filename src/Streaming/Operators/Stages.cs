namespace DependenceMonitor.Streaming;

/// <summary>What the pipeline's operators are made of.</summary>
internal static class Stages
{
    /// <summary>
    /// Gives each signal to a step, which pushes any number on. What the step throws reaches whoever pushed the signal.
    /// </summary>
    public static IObservable<Signal> Stage(this IObservable<Signal> signals, Action<Signal, IObserver<Signal>> step) =>
        new Staged(signals, step);

    // Observable.Create would put two guards around every step, and the pipeline's ends have those already.
    private sealed class Staged(IObservable<Signal> signals, Action<Signal, IObserver<Signal>> step)
        : IObservable<Signal>
    {
        public IDisposable Subscribe(IObserver<Signal> observer) => signals.Subscribe(new Link(step, observer));
    }

    private sealed class Link(Action<Signal, IObserver<Signal>> step, IObserver<Signal> next) : IObserver<Signal>
    {
        public void OnNext(Signal value) => step(value, next);

        public void OnError(Exception error) => next.OnError(error);

        public void OnCompleted() => next.OnCompleted();
    }
}
