using DependenceMonitor.Streaming;
using static DependenceMonitor.Cli.Tests.WorkerChecks;

namespace DependenceMonitor.Cli.Tests;

public sealed class DamagedStateTests : IDisposable
{
    private readonly TestCluster _cluster = TestCluster.Start();
    private readonly Observation[] _rows = Rows(5, 900);
    private int _fed;

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task A_checkpoint_that_is_lost_or_overwritten_by_a_former_owner_is_rebuilt_loudly_and_exactly()
    {
        await FeedAndRunAsync(300);
        var outdated = await _cluster.StateAsync("pair/A");
        await FeedAndRunAsync(600);
        _cluster.Overwrite(outdated, outdated.Bytes);
        _cluster.Overwrite(await _cluster.StateAsync("pair/B"), null);
        _cluster.Send(_cluster.Topics.State, 0, "stray", "not a checkpoint");

        var worker = await FeedAndRunAsync(900);
        Assert.Contains("the checkpoint of A, B is lost or outdated. Rebuilding it exactly", worker.Log);
        Assert.Contains("1 records that are not checkpoints", worker.Log);
        Assert.Equal(2, worker.Measured("depmon.checkpoints.lost"));
        await AssertAllPublishedAsync();
    }

    [Fact]
    public async Task A_state_topic_that_was_emptied_is_noticed_by_the_committed_offset()
    {
        await FeedAndRunAsync(500);
        foreach (var name in new[] { "pair/A", "pair/B", "pair/C", "progress" })
        {
            _cluster.Overwrite(await _cluster.StateAsync(name) with { Partition = 0 }, null);
        }

        Assert.Contains("committed up to offset 1500, is lost", (await FeedAndRunAsync(900)).Log);
        await AssertAllPublishedAsync();
    }

    [Theory]
    [InlineData(40, "is corrupt (its checksum does not match)")]
    [InlineData(5, "has the newer format")]
    public async Task An_unreadable_checkpoint_stops_the_worker_and_is_kept_until_rebuilding_is_asked_for(
        int at, string fault)
    {
        await FeedAndRunAsync(500);
        var state = await _cluster.StateAsync("pair/A");
        var damaged = state.Bytes!.ToArray();
        damaged[at] ^= 1;
        _cluster.Overwrite(state, damaged);

        var error = await RunningWorker.FailureAsync<WorkerFailedException>(_cluster.QuickSettings());
        Assert.Contains(state.Key!, error.Message);
        Assert.Contains(fault, error.Message);
        state = await _cluster.StateAsync("pair/A");
        Assert.Equal(damaged, state.Bytes);

        var worker = await FeedAndRunAsync(900, new() { OnUnreadable = UnreadableCheckpoint.Rebuild });
        Assert.Contains(fault, worker.Log);
        Assert.Equal(damaged, (await _cluster.StateAsync($"unreadable/{state.Offset}")).Bytes);
        await AssertAllPublishedAsync();
    }

    [Fact]
    public async Task An_input_that_ends_before_the_checkpoint_is_refused()
    {
        var key = StateKeys.Prefix(_cluster.Settings.Group, _cluster.Topics.Observations) + StateKeys.Progress;
        var progress = Envelope.Seal(EnvelopeKind.Progress, new PartitionProgress(50, 0, []).Write);
        _cluster.SendBytes(_cluster.Topics.State, 0, key, progress);
        _cluster.Flush();
        var error = await RunningWorker.FailureAsync<WorkerSetupException>(_cluster.QuickSettings());
        Assert.Contains("ends at offset 0, but this group has read it up to 50", error.Message);
    }

    // C is never damaged, and must not be disturbed by the others' rebuilding.
    private Task<RunningWorker> FeedAndRunAsync(int upTo, CheckpointSettings? checkpoints = null)
    {
        foreach (var pair in new[] { "A", "B", "C" })
        {
            _cluster.Feed(pair, 0, _rows[_fed..upTo]);
        }

        _fed = upTo;
        return RunningWorker.RunUntilAsync(
            _cluster.QuickSettings() with { Checkpoints = checkpoints ?? new() }, "C", upTo);
    }

    private async Task AssertAllPublishedAsync()
    {
        foreach (var pair in new[] { "A", "B", "C" })
        {
            await _cluster.AssertPublishedAsync(pair, _rows);
        }
    }
}
