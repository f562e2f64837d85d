using System.Text.Json;
using DependenceMonitor.Streaming;
using static DependenceMonitor.Cli.Tests.WorkerChecks;

namespace DependenceMonitor.Cli.Tests;

public sealed class RestartTests
{
    [Fact]
    public async Task A_clean_restart_repeats_nothing_wherever_the_producer_put_the_key()
    {
        using var cluster = TestCluster.Start();
        var rows = Rows(1, 1000);
        for (var partition = 0; partition < TestCluster.Partitions; partition++)
        {
            cluster.Feed($"P{partition}", partition, rows[..433]);
        }

        await RunAllAsync(433);
        Assert.Equal(433, cluster.Committed(cluster.Topics.Observations, 2));
        for (var partition = 0; partition < TestCluster.Partitions; partition++)
        {
            cluster.Feed($"P{partition}", partition, rows[433..]);
        }

        await RunAllAsync(1000);
        for (var partition = 0; partition < TestCluster.Partitions; partition++)
        {
            await cluster.AssertPublishedAsync($"P{partition}", rows);
            Assert.Equal(partition, (await cluster.StateAsync($"pair/P{partition}")).Partition);
        }

        async Task RunAllAsync(int index)
        {
            await using var worker = new RunningWorker(cluster.QuickSettings());
            await worker.UntilAsync(
                () => worker.View.Pairs().Count(pair => pair.Index == index) == TestCluster.Partitions);
            await worker.StopAsync();
            Assert.Empty(worker.View.Pairs());
        }
    }

    [Fact]
    public async Task Changed_settings_keep_what_is_valid_and_log_what_was_reset()
    {
        using var cluster = TestCluster.Start();
        var rows = Rows(2, 300);
        cluster.Feed("A", 0, rows[..200]);
        await RunningWorker.RunUntilAsync(cluster.QuickSettings(), "A", 200);
        cluster.Feed("A", 0, rows[200..]);

        await using var worker =
            new RunningWorker(cluster.Settings with { Defaults = Quick with { Transform = Transform.Difference } });
        await worker.ReachAsync("A", 300);
        Assert.Contains("the settings have changed. Reset for A:", worker.Log);
        Assert.Contains("reading on from offset 200", worker.Log);
    }

    [Fact]
    public async Task A_checkpoint_larger_than_a_record_is_split_and_its_old_parts_are_deleted()
    {
        using var cluster = TestCluster.Start();
        var (rows, watch) = (Rows(3, 1500), Quick with { Window = 900 });
        var kafka = new Dictionary<string, string> { ["message.max.bytes"] = "8000" };
        var settings = cluster.Settings with { Defaults = watch, Kafka = kafka };
        cluster.Feed("A", 1, rows[..1000]);
        await RunningWorker.RunUntilAsync(settings, "A", 1000);
        var first = await LivePartsAsync();
        cluster.Feed("A", 1, rows[1000..]);
        var second = await RunningWorker.RunUntilAsync(settings, "A", 1500);

        await cluster.AssertPublishedAsync("A", rows, watch);
        Assert.Equal(0, second.Measured("depmon.checkpoints.lost"));
        Assert.True(first.Count > 1);
        Assert.Empty(first.Intersect(await LivePartsAsync()));

        async Task<List<string?>> LivePartsAsync() =>
        [
            .. (await cluster.Tail(cluster.Topics.State).AllAsync()).GroupBy(record => record.Key)
                .Where(values => values.Key!.Contains("/part/") && values.Last().Bytes is not null)
                .Select(values => values.Key),
        ];
    }

    [Fact]
    public async Task A_gap_left_by_retention_is_logged_and_counted()
    {
        using var cluster = TestCluster.StartEmbedded();
        var rows = Rows(4, 200);
        cluster.Feed("A", 0, rows[..100]);
        await RunningWorker.RunUntilAsync(cluster.QuickSettings(), "A", 100);

        cluster.Feed("A", 0, rows[100..150]);
        PushOutTheInput(cluster);
        cluster.Feed("A", 0, rows[150..]);
        var worker = await RunningWorker.RunUntilAsync(cluster.QuickSettings(), "A", 150);
        Assert.Contains("from offset 100 on, before they were read", worker.Log);
        Assert.Equal(
            (1, 52), (worker.Measured("depmon.retention.gaps"), worker.Measured("depmon.retention.lost_records")));
        await cluster.AssertPublishedAsync("A", [.. rows[..100], .. rows[150..]]);
    }

    [Fact]
    public async Task A_pair_whose_checkpoint_and_input_are_both_gone_says_so_and_reuses_no_index()
    {
        using var cluster = TestCluster.StartEmbedded();
        var rows = Rows(5, 400);
        cluster.Feed("A", 0, rows[..300]);
        await RunningWorker.RunUntilAsync(cluster.QuickSettings(), "A", 300);
        cluster.Overwrite(await cluster.StateAsync("pair/A"), null);
        PushOutTheInput(cluster);
        cluster.Feed("A", 0, rows[300..]);

        var worker = await RunningWorker.RunUntilAsync(cluster.QuickSettings(), "A", 400);
        Assert.Contains("the checkpoint of A is lost or outdated. The input before offset 302 is gone too", worker.Log);
        var snapshots = await cluster.Tail(cluster.Topics.Snapshots).AllAsync();
        var indexes = snapshots.Select(record => JsonElement.Parse(record.Text).GetProperty("index").GetInt32());
        Assert.Equal([300, 360, 380, 400], indexes.TakeLast(4));
    }

    // The embedded broker keeps 5 MiB a partition, so the first two of these records go too.
    private static void PushOutTheInput(TestCluster cluster)
    {
        var noise = new byte[900_000];
        new Random(1).NextBytes(noise);
        for (var i = 0; i < 7; i++)
        {
            cluster.SendBytes(cluster.Topics.Observations, 0, "noise", noise);
            cluster.Flush();
        }
    }
}
