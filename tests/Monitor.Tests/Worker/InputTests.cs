using System.Collections.Concurrent;
using System.Text.Json;
using DependenceMonitor.Streaming;
using static DependenceMonitor.Cli.Tests.WorkerChecks;

namespace DependenceMonitor.Cli.Tests;

public sealed class InputTests : IDisposable
{
    private readonly TestCluster _cluster = TestCluster.Start();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task Bad_records_go_to_the_rejects_topic_as_received_and_stop_no_pair()
    {
        var watch = Quick with { Transform = Transform.LogReturn };
        var rows = Array.ConvertAll(Rows(1, 200), row => row with { X = row.X + 10, Y = row.Y + 10 });
        (string? Key, string? Value, string Reason)[] bad =
        [
            ("A", "{not json", RejectReasons.Malformed),
            ("A", """{"x":1}""", RejectReasons.Incomplete),
            ("A", null, RejectReasons.Incomplete),
            ("A", """{"x":1e999,"y":1}""", RejectReasons.NonFinite),
            ("A", """{"x":-1,"y":1}""", RejectReasons.NonPositivePrice),
            (null, """{"x":1,"y":1}""", RejectReasons.BadKey),
            ("B", """{"x":1,"y":1}""", RejectReasons.TooManyPairs),
            ("A", new string(' ', 100_000), RejectReasons.Oversized),
            ("A", new string(' ', 999_000), RejectReasons.Oversized),
        ];
        _cluster.Feed("A", 2, rows[..100]);
        Array.ForEach(bad, record => _cluster.Send(_cluster.Topics.Observations, 2, record.Key, record.Value));
        _cluster.Feed("A", 2, rows[100..]);

        var worker = await RunningWorker.RunUntilAsync(
            _cluster.Settings with { Defaults = watch, Limits = new() { MaxPairs = 1 } }, "A", 200);
        await _cluster.AssertPublishedAsync("A", rows, watch);
        var rejects = (await _cluster.Tail(_cluster.Topics.Rejects).AllAsync())
            .OrderBy(record => record.Header("source-offset")).ToArray();
        Assert.Equal(bad[..^1], rejects[..^1].Select(
            record => (record.Key, record.Bytes is null ? null : record.Text, record.Header("reason")!)));
        Assert.Equal(
            [_cluster.Topics.Observations, "2", "108", "true"],
            new[] { "source-topic", "source-partition", "source-offset", "truncated" }.Select(rejects[^1].Header));
        Assert.Equal(bad.Length, worker.Measured("depmon.rejects"));
    }

    [Fact]
    public async Task Alerts_are_cloud_events_and_the_view_shows_what_is_published()
    {
        await using var worker = new RunningWorker(_cluster.QuickSettings());
        ConcurrentQueue<PairEvent> shown = [];
        using var subscription = worker.View.Events.Subscribe(shown.Enqueue);
        await worker.ReadyAsync();
        var rows = Rows(2, 1000);
        _cluster.Feed("A", 0, rows);
        await worker.ReachAsync("A", 1000);

        var status = worker.View.Pairs().Single();
        Assert.Equal((rows[^1].Time, Quick.Window, 1000), (status.Time, status.WindowCount, status.Latest?.Index));
        Assert.Equal(Quick.Window, worker.View.WindowOf("A")?.X.Length);
        Assert.Equal(TestCluster.Partitions, worker.View.Status.Partitions.Count);
        await worker.UntilAsync(
            () => worker.Measured("depmon.consumer.lag") == 0 && worker.Measured("depmon.checkpoint.age") > 0);
        await worker.StopAsync();
        Assert.Equal(SimulatedRows.EventsOf("A", Quick, rows).Count, shown.Count);
        Assert.Equal(shown.Count, worker.Measured("depmon.publish.latency"));
        Assert.Equal(shown.OfType<Snapshot>().Count(), worker.Measured("depmon.refit.duration"));

        var alert = (await _cluster.Tail(_cluster.Topics.Alerts).AllAsync())[0];
        var json = JsonElement.Parse(alert.Text);
        Assert.Equal(
            ["1.0", $"{json.GetProperty("id")}", $"depmon.alert.{json.GetProperty("kind")}", "A", "application/json"],
            new[] { "ce_specversion", "ce_id", "ce_type", "ce_subject", "content-type" }.Select(alert.Header));
    }

    [Fact]
    public async Task An_idle_pair_expires_with_its_checkpoint_and_makes_room_for_another()
    {
        var checkpoints = new CheckpointSettings { Interval = TimeSpan.FromMilliseconds(50) };
        var limits = new WorkerLimits { MaxPairs = 1, ExpireAfter = TimeSpan.FromMilliseconds(500) };
        await using var worker =
            new RunningWorker(_cluster.QuickSettings() with { Checkpoints = checkpoints, Limits = limits });
        ConcurrentQueue<string> released = [];
        using var subscription = worker.View.ReleasedPairs.Subscribe(released.Enqueue);
        foreach (var pair in new[] { "A", "B" })
        {
            _cluster.Feed(pair, 0, Rows(3, 1));
            await worker.UntilAsync(() => released.Contains(pair));
        }

        await worker.StopAsync();
        Assert.Null((await _cluster.StateAsync("pair/A")).Bytes);
        Assert.Equal(0, worker.Measured("depmon.rejects"));
    }

    [Fact]
    public async Task A_second_source_joins_a_running_pair_on_one_owner_without_losing_its_state()
    {
        var rows = Rows(4, 900);
        _cluster.Feed("A", 3, rows[..300]);
        await RunningWorker.RunUntilAsync(_cluster.QuickSettings(), "A", 300);

        var topic = _cluster.CreateTopic("vendor");
        var source = new SourceSettings { Topic = topic, Id = "pair", Time = "row.time", X = "row.x", Y = "row.y" };
        await using var worker = new RunningWorker(_cluster.QuickSettings() with { Sources = [source] });
        _cluster.Feed("A", 3, rows[300..600]);
        await worker.ReachAsync("A", 600);
        foreach (var row in rows[600..])
        {
            _cluster.Send(topic, 1, null, $$"""{"pair":"A","row":{{TestCluster.Json(row)}}}""");
        }

        await worker.ReachAsync("A", 900);
        await worker.StopAsync();
        await _cluster.AssertPublishedAsync("A", rows);
        Assert.Null((await _cluster.StateAsync("pair/A")).Bytes);
    }

    [Fact]
    public async Task A_key_on_two_partitions_is_reported()
    {
        _cluster.Feed("A", 0, Rows(5, 1));
        await using var worker = new RunningWorker(_cluster.QuickSettings());
        await worker.ReachAsync("A", 1);
        _cluster.Feed("A", 1, Rows(5, 1));
        await worker.UntilAsync(() => worker.Log.Contains("The pair A arrives on both"));
        Assert.Contains("routeAll: true", worker.Log);
    }

    [Fact]
    public async Task A_registry_outage_pauses_its_partition_and_rejects_nothing()
    {
        using var closed = new ClosedPort();
        var registry = new SchemaRegistrySettings { Url = $"http://{closed.Address}" };
        var topic = _cluster.Topics.Observations;
        var source = new SourceSettings { Topic = topic, Format = SourceFormat.Avro, SchemaRegistry = registry };
        _cluster.SendBytes(source.Topic, 0, "A", [0, 0, 0, 0, 1, 2, 4]);
        await using var worker = new RunningWorker(_cluster.QuickSettings() with { Sources = [source] });
        await worker.UntilAsync(
            () => worker.View.Status is { Ready: false } status && status.Detail.Contains("[0] is paused"));
        await worker.StopAsync();
        Assert.Equal(0, worker.Measured("depmon.rejects"));
        Assert.True(_cluster.Committed(source.Topic, 0) <= 0);
    }
}
