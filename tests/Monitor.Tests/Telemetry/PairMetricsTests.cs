using DependenceMonitor.Streaming;
using static DependenceMonitor.Cli.Tests.StagedWorker;

namespace DependenceMonitor.Cli.Tests;

public sealed class PairMetricsTests
{
    [Fact]
    public async Task A_pair_has_a_series_for_each_statistic_that_is_defined()
    {
        await using var host = await StagedHost.StartAsync();
        host.Worker.Publish(SnapshotOf("a", 550) with { Spearman = null });
        host.Worker.WarmUp("b", 7);

        Assert.Equivalent(
            new[]
            {
                """depmon_observations_total{pair="a"} 550""",
                """depmon_observations_total{pair="b"} 7""",
                """depmon_kendall_tau{pair="a"} 0.5""",
                """depmon_tail_dependence{pair="a",tail="lower"} 0.72""",
                """depmon_tail_dependence{pair="a",tail="upper"} 0.24""",
                """depmon_model_tail_dependence{pair="a",tail="lower"} 0""",
                """depmon_model_tail_dependence{pair="a",tail="upper"} 0""",
                """depmon_copula_parameter{family="clayton",pair="a",position="1",rotation="0"} 2""",
                """depmon_gof_p_value{pair="a",test="empirical-cvm"} 0.31""",
            },
            await SeriesAsync(host, "pair=\""),
            strict: true);
    }

    [Fact]
    public async Task Series_follow_the_pairs_however_many_come_and_go()
    {
        await using var host = await StagedHost.StartAsync();
        foreach (var (round, count) in new[] { 700, 700, 2500, 2500, 2500, 10 }.Index())
        {
            host.Worker.Pairs().ToList().ForEach(pair => host.Worker.Release(pair.Pair));
            host.Worker.Publish(Enumerable.Range(0, count).Select(i => SnapshotOf($"{round}-{i}")));

            var series = await SeriesAsync(host, "depmon_tail_dependence{");

            Assert.Equal(2 * count, series.Length);
            Assert.All(series, line => Assert.Contains($"pair=\"{round}-", line));
        }
    }

    [Fact]
    public async Task Changes_of_family_leave_no_series_behind_and_use_up_no_room()
    {
        await using var host = await StagedHost.StartAsync();
        foreach (var rotation in new[] { 0, 90, 180, 270 })
        {
            var model = Model("bb1", 1, 2) with { Rotation = rotation };
            host.Worker.Publish(Enumerable.Range(0, 1000).Select(i => SnapshotOf($"{i}") with { Model = model }));

            var series = await SeriesAsync(host, "depmon_copula_parameter{");

            Assert.Equal(2000, series.Length);
            Assert.All(series, line => Assert.Contains($"rotation=\"{rotation}\"", line));
        }
    }

    [Fact]
    public async Task Pairs_over_the_cap_are_counted_and_logged_and_move_up_when_there_is_room()
    {
        await using var host = await StagedHost.StartAsync(new TelemetrySettings { MaxPairs = 1 });
        host.Worker.Publish(SnapshotOf("first"));
        await host.TextAsync("metrics");
        host.Worker.Publish(SnapshotOf("a"));

        Assert.Equal(["depmon_pairs_without_series{} 1"], await SeriesAsync(host, "without_series"));
        Assert.Contains("\"first\"", Assert.Single(await SeriesAsync(host, "kendall_tau")));
        Assert.Contains("telemetry.maxPairs is 1", Assert.Single(host.Warnings));

        host.Worker.Release("first");

        Assert.Contains("\"a\"", Assert.Single(await SeriesAsync(host, "kendall_tau")));
        Assert.Equal(["depmon_pairs_without_series{} 0"], await SeriesAsync(host, "without_series"));
    }

    [Fact]
    public async Task Odd_pair_ids_stay_distinct_text_that_promtool_accepts()
    {
        await using var host = await StagedHost.StartAsync();
        string[] ids = [DashboardPageTests.Markup, "a\"} 1\nup 0", "\0", "\\u0000", "back\\", "円/€ 📈"];
        host.Worker.Publish(ids.Select(PairEvent (id) => SnapshotOf(id)));

        var series = await SeriesAsync(host, "depmon_kendall_tau{");

        Assert.Equal(ids.Length, series.Distinct().Count());
        Assert.Contains("""depmon_kendall_tau{pair="円/€ 📈"} 0.5""", series);
        Assert.DoesNotContain(string.Concat(series), char.IsControl);
        await OutsideTool.RunAsync("promtool", ["check", "metrics"], await host.TextAsync("metrics"));
    }

    private static async Task<string[]> SeriesAsync(StagedHost host, string text) =>
    [
        .. (await host.TextAsync("metrics")).Split('\n')
            .Where(line => !line.StartsWith('#') && line.Contains(text, StringComparison.Ordinal)),
    ];
}
