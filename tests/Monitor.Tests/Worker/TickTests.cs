using System.Text.Json;
using DependenceMonitor.Streaming;
using static DependenceMonitor.Cli.Tests.WorkerChecks;

namespace DependenceMonitor.Cli.Tests;

public sealed class TickTests : IDisposable
{
    private readonly TestCluster _cluster = TestCluster.Start();
    private readonly Observation[] _rows = Rows(1, 701);

    private WorkerSettings Basket =>
        _cluster.QuickSettings() with { Baskets = [new() { Series = ["A", "B", "C"], Settings = Quick }] };

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task A_basket_gives_all_its_pairs_across_a_restart_and_repeated_routing()
    {
        Feed(..301);
        await RunAsync(Basket, 300);

        // As if the router had crashed before its first checkpoint.
        var progress = await _cluster.StateAsync("progress", _cluster.Topics.Ticks);
        var fromStart =
            Envelope.Seal(EnvelopeKind.Progress, new PartitionProgress(0, TestCluster.Partitions, []).Write);
        _cluster.Overwrite(progress with { Partition = 0 }, fromStart);
        Feed(301..);
        await RunAsync(Basket, 700);

        await _cluster.AssertPublishedAsync("A/B", _rows[..700]);
        await _cluster.AssertPublishedAsync("A/C", _rows[..700].Select(row => row with { Y = row.X + row.Y }));
        await _cluster.AssertPublishedAsync(
            "B/C", _rows[..700].Select(row => row with { X = row.Y, Y = row.X + row.Y }));
        Assert.Empty(await _cluster.Tail(_cluster.Topics.Rejects).AllAsync());
    }

    [Fact]
    public async Task Late_and_future_ticks_are_rejected_as_received_and_change_nothing()
    {
        Tick[] bad = [new(SimulatedRows.Start, 1), new(SimulatedRows.Start.AddYears(50), 2)];
        Feed(..100);
        _cluster.Feed("A", 0, bad);
        _cluster.Feed("A/B", 0, _rows[..1]);
        Feed(100..201);
        await using var worker =
            new RunningWorker(_cluster.Settings with { Pairs = [new() { X = "A", Y = "B", Settings = Quick }] });
        await worker.ReachAsync("A/B", 200);
        var rejects = await _cluster.Tail(_cluster.Topics.Rejects).AtLeastAsync(3);
        await worker.StopAsync();

        await _cluster.AssertPublishedAsync("A/B", _rows[..200]);
        Assert.Equal(
            [
                ("bad-key", TestCluster.Json(_rows[0]), "0"),
                ("future", TestCluster.Json(bad[1]), "101"),
                ("late", TestCluster.Json(bad[0]), "100"),
            ],
            rejects.Select(record => (record.Header("reason"), record.Text, record.Header("source-offset"))).Order());
    }

    [Fact]
    public async Task An_interval_with_a_non_positive_price_is_rejected_and_the_pair_goes_on()
    {
        static IEnumerable<Tick> Prices(params double[] values) =>
            values.Select((value, minute) => new Tick(SimulatedRows.Start.AddMinutes(minute), value));
        _cluster.Feed("A", 0, Prices(1, 0, 3, 4));
        _cluster.Feed("B", 1, Prices(5, 6, 7, 8));
        var entry = new PairEntry { X = "A", Y = "B", Settings = Quick with { Transform = Transform.LogReturn } };
        await RunningWorker.RunUntilAsync(_cluster.Settings with { Pairs = [entry] }, "A/B", 2);

        var reject = Assert.Single(await _cluster.Tail(_cluster.Topics.Rejects).AllAsync());
        Assert.Equal(("A/B", RejectReasons.NonPositivePrice), (reject.Key, reject.Header("reason")));
        Assert.Equal("""{"time":"2024-01-01T00:01:00Z","x":0,"y":6}""", reject.Text);
    }

    [Fact]
    public async Task A_silent_leg_raises_feed_stalled_and_then_feed_resumed_even_across_a_restart()
    {
        var entry = new PairEntry { X = "A", Y = "B", Settings = Quick, StallAfter = TimeSpan.FromMilliseconds(300) };
        var alerts = _cluster.Tail(_cluster.Topics.Alerts);
        await using (var first = new RunningWorker(_cluster.Settings with { Pairs = [entry] }))
        {
            await alerts.AtLeastAsync(2);
            Assert.True(first.View.Pairs().Single().Stalled);
        }

        await using var second =
            new RunningWorker(_cluster.Settings with { Pairs = [entry with { StallAfter = TimeSpan.FromHours(1) }] });
        _cluster.Feed("B", 1, [new Tick(SimulatedRows.Start, 1)]);
        await alerts.AtLeastAsync(3);
        await second.StopAsync();
        Assert.Equal(
            ["feed-stalled A", "feed-stalled B", "feed-resumed B"],
            (await alerts.AllAsync()).Select(record => JsonElement.Parse(record.Text))
                .Select(json => $"{json.GetProperty("kind")} {json.GetProperty("rule")}"));
    }

    [Fact]
    public async Task Another_interval_or_a_smaller_basket_is_logged_and_another_spread_is_refused()
    {
        Feed(..101);
        await RunAsync(Basket, 100);
        var hourly = Basket.Baskets[0] with
        {
            Series = ["A", "B"],
            Alignment = new() { Interval = TimeSpan.FromHours(1) },
        };
        await using (var worker = new RunningWorker(Basket with { Baskets = [hourly] }))
        {
            await worker.ReadyAsync();
            Assert.Contains("Reset for A/B: the window", worker.Log);
            Assert.Contains("the settings no longer declare it", worker.Log);
            Assert.Equal(("A/B", 0), worker.View.Pairs().Select(pair => (pair.Pair, pair.WindowCount)).Single());
        }

        var error = await RunningWorker.FailureAsync<WorkerSetupException>(
            Basket with { Topics = _cluster.Topics with { Partitions = 2 } });
        Assert.Contains("Set topics.partitions: 4", error.Message);
    }

    private static async Task RunAsync(WorkerSettings settings, int index)
    {
        await using var worker = new RunningWorker(settings);
        await worker.UntilAsync(() => worker.View.Pairs().Count(pair => pair.Index == index) == 3);
        await worker.StopAsync();
    }

    private void Feed(Range range)
    {
        _cluster.Feed("A", 0, _rows[range].Select(row => new Tick(row.Time!.Value, row.X)));
        _cluster.Feed("B", 1, _rows[range].Select(row => new Tick(row.Time!.Value, row.Y)));
        _cluster.Feed("C", 1, _rows[range].Select(row => new Tick(row.Time!.Value, row.X + row.Y)));
    }
}
