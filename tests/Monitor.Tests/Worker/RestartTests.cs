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
            await worker.UntilAsync(() => worker.View.Pairs().Count(pair => pair.Index == index) == TestCluster.Partitions);
            await worker.StopAsync();
            Assert.Empty(worker.View.Pairs());
        }
    }
}
