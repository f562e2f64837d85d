using Microsoft.Reactive.Testing;

namespace DependenceMonitor.Streaming.Tests;

public sealed class AlignOperatorTests : ReactiveTest
{
    private static readonly AlignmentSettings Seconds = new() { Interval = TimeSpan.FromSeconds(1) };

    private readonly TestScheduler _scheduler = new();

    [Fact]
    public void An_interval_comes_out_when_the_slower_series_passes_it_and_the_last_at_the_end()
    {
        var x = _scheduler.CreateHotObservable(OnNext(210, At(0, 1)), OnNext(220, At(1, 2)), OnCompleted<Tick>(230));
        var y = _scheduler.CreateHotObservable(OnNext(300, At(0, 3)), OnNext(310, At(1, 4)), OnCompleted<Tick>(400));
        _scheduler.Start(() => x.AlignWith(y, Seconds)).Messages.AssertEqual(
            OnNext(310, Row(0, 1, 3)), OnNext(400, Row(1, 2, 4)), OnCompleted<Observation>(400));
    }

    [Fact]
    public void A_late_or_non_finite_tick_is_reported_and_does_not_end_the_stream()
    {
        List<double> rejected = [];
        var x = _scheduler.CreateHotObservable(
            OnNext(210, At(1, 1)), OnNext(220, At(0, 7)), OnNext(225, At(1, double.NaN)), OnNext(230, At(2, 2)));
        var y = _scheduler.CreateHotObservable(OnNext(240, At(1, 3)), OnNext(250, At(2, 4)));
        _scheduler.Start(() => x.AlignWith(y, Seconds, (tick, _) => rejected.Add(tick.Value))).Messages
            .AssertEqual(OnNext(250, Row(1, 1, 3)));
        Assert.Equal([7, double.NaN], rejected);
    }

    [Fact]
    public void Empty_series_give_an_empty_stream()
    {
        var empty = _scheduler.CreateHotObservable(OnCompleted<Tick>(250));
        _scheduler.Start(() => empty.AlignWith(empty, Seconds)).Messages.AssertEqual(OnCompleted<Observation>(250));
    }

    [Fact]
    public void A_failing_series_fails_the_stream_and_releases_the_other()
    {
        var failure = new IOException();
        var x = _scheduler.CreateHotObservable(OnNext(210, At(0, 1)), OnError<Tick>(260, failure));
        var y = _scheduler.CreateHotObservable(OnNext(220, At(0, 1)));
        _scheduler.Start(() => x.AlignWith(y, Seconds)).Messages.AssertEqual(OnError<Observation>(260, failure));
        y.Subscriptions.AssertEqual(Subscribe(200, 260));
    }

    [Fact]
    public void Disposing_releases_both_series()
    {
        var (x, y) = (_scheduler.CreateHotObservable<Tick>(), _scheduler.CreateHotObservable<Tick>());
        _scheduler.Start(() => x.AlignWith(y, Seconds), disposed: 500);
        x.Subscriptions.AssertEqual(Subscribe(200, 500));
        y.Subscriptions.AssertEqual(Subscribe(200, 500));
    }

    [Fact]
    public void A_wrong_setting_is_refused_before_any_subscription()
    {
        var x = _scheduler.CreateHotObservable<Tick>();
        Assert.Throws<ArgumentException>(() => x.AlignWith(x, new() { Interval = TimeSpan.Zero }));
        Assert.Throws<ArgumentException>(() => x.AlignWith(x, new() { MaxPending = 0 }));
    }

    private static Tick At(int second, double value) => new(DateTimeOffset.FromUnixTimeSeconds(second), value);

    private static Observation Row(int second, double x, double y) =>
        new(DateTimeOffset.FromUnixTimeSeconds(second), x, y);
}
