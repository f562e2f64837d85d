using Microsoft.Reactive.Testing;

namespace DependenceMonitor.Streaming.Tests;

public sealed class ReturnsOperatorTests : ReactiveTest
{
    private readonly TestScheduler _scheduler = new();

    [Theory]
    [InlineData(Transform.LogReturn, 0.6931471805599453, -0.6931471805599453)]
    [InlineData(Transform.Return, 1, -0.5)]
    [InlineData(Transform.Difference, 10, -4)]
    public void Return_comes_with_the_later_price(Transform transform, double x, double y)
    {
        var prices = _scheduler.CreateHotObservable(
            OnNext(210, At(10, 8)), OnNext(220, At(20, 4)), OnCompleted<Observation>(230));

        var result = _scheduler.Start(() => prices.ToReturns(transform));

        result.Messages.AssertEqual(OnNext(220, At(x, y)), OnCompleted<Observation>(230));
    }

    [Fact]
    public void Bad_price_is_reported_and_the_next_return_spans_it()
    {
        var prices =
            _scheduler.CreateHotObservable(OnNext(210, At(1, 1)), OnNext(220, At(0, 5)), OnNext(230, At(Math.E, 1)));
        List<string> causes = [];

        var result = _scheduler.Start(() => prices.ToLogReturns((_, cause) => causes.Add(cause)));

        result.Messages.AssertEqual(OnNext(230, At(1, 0)));
        Assert.Equal(["x = 0 has no log return: prices must be positive."], causes);
        prices.Subscriptions.AssertEqual(Subscribe(Subscribed, Disposed));
    }

    [Fact]
    public void Failure_of_the_source_passes_through()
    {
        var failure = new IOException();
        var prices = _scheduler.CreateHotObservable(OnError<Observation>(220, failure));

        _scheduler.Start(() => prices.ToLogReturns()).Messages.AssertEqual(OnError<Observation>(220, failure));
    }

    private static Observation At(double x, double y) => new(null, x, y);
}
