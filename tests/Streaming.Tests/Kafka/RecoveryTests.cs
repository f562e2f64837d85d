using System.Globalization;
using CsCheck;

namespace DependenceMonitor.Streaming.Tests;

public sealed class RecoveryTests
{
    private static readonly PairSettings Watch = new() { Window = 40, Hop = 10, Refit = false, FalseAlarmEvery = 500 };
    private static readonly Observation[] Rows = Feeds.Of(1, (Feeds.Gaussian(0.7), 300), (Feeds.Gaussian(-0.5), 200));

    private static readonly WorkerSettings Settings = new()
    {
        Defaults = Watch,
        StallAfter = TimeSpan.FromDays(10_000),
        Pairs = [new() { X = "A", Y = "B", Alignment = new() { Interval = TimeSpan.FromDays(1) } }],
    };

    private enum Step
    {
        Read,
        Wait,
        Acknowledge,
        AcknowledgeAll,
        Crash,
    }

    [Fact]
    public void Crashes_between_any_two_acknowledgements_lose_and_invent_nothing()
    {
        var plans = Gen.Select(Gen.Bool, Gen.Bool, Gen.Select(Gen.Enum<Step>(), Gen.Int[1, 90]).Array[60]);
        string[] expected =
        [
            .. new PairMonitor("P", Watch).Run(Rows).Json(), .. new PairMonitor("Q", Watch).Run(Rows).Json(),
            .. new PairMonitor("A/B", Watch).Run(Rows[..^1]).Json(),
        ];
        var (repeats, restores) = (0, 0);
        foreach (var (routeAll, thrifty, steps) in plans.Seeded(30))
        {
            var checkpoints =
                thrifty ? new() { BytesPerRecord = 2, MaxAge = TimeSpan.FromDays(1) } : Settings.Checkpoints;

            // Small records split each checkpoint, so that crashes fall between its parts too.
            using var worker = new PipelineDriver(Settings with { RouteAll = routeAll, Checkpoints = checkpoints })
            {
                Cluster = new MemoryCluster { LargestValue = 6000 },
            };
            FeedAll(worker, Rows);
            foreach (var (step, size) in steps.Prepend((Step.Crash, 0)))
            {
                Take(worker, step, size);
            }

            worker.Cluster.HoldsBack = _ => false;
            var published = worker.Crash().Start().Run().Published.Json();
            Assert.Equal(expected.Order(), published.Distinct().Order());
            Assert.Empty(worker.Cluster.Read(worker.Topics.Rejects));
            Assert.DoesNotContain("Error", worker.Log);
            (repeats, restores) =
                (repeats + published.Length - expected.Length, restores + worker.Log.Split("restored").Length);
        }

        Assert.True(repeats > 100 && restores > 100, $"{repeats} repeats, {restores} restores");
    }

    [Fact]
    public void A_clean_stop_repeats_nothing()
    {
        using var worker = new PipelineDriver(Settings);
        FeedAll(worker, Rows[..333]);
        worker.Start().Run().Stop();
        FeedAll(worker, Rows[333..]);

        var published = worker.Start().Run().Published.Json();

        Assert.Equal(published.Distinct(), published);
        Assert.Equal((500, 499), (worker.Pair("P")!.Index, worker.Pair("A/B")!.Index));
    }

    [Fact]
    public void A_lost_checkpoint_is_rebuilt_from_the_input_without_publishing_anything_again()
    {
        using var worker = new PipelineDriver(Settings);
        FeedAll(worker, Rows);
        var before = worker.Start().Run().Stop().Published.Json();
        worker.Cluster.Log.Add(new(worker.Topics.State, 0, "depmon/dependence.observations/pair/P", null));
        worker.Cluster.Log.Add(new(worker.Topics.State, 0, "depmon/dependence.routed/pair/A/B", null));

        Assert.Equal(before, worker.Start().Run().Published.Json());
        Assert.Contains("the checkpoint of P is lost or outdated. Rebuilding it exactly", worker.Log);
        Assert.Equal((500, 500, 499), (worker.Pair("P")!.Index, worker.Pair("Q")!.Index, worker.Pair("A/B")!.Index));
    }

    [Fact]
    public void A_single_pair_and_progress_record_of_format_1_open_and_the_pair_carries_on()
    {
        const int SavedDays = 900;
        var watch = new PairSettings { Transform = Transform.LogReturn, Window = 250 };
        var daily = new AlignmentSettings { Interval = TimeSpan.FromDays(1) };
        var entry = new PairEntry { X = "DAX", Y = "CAC", Alignment = daily };
        using var worker = new PipelineDriver(new() { Defaults = watch, Pairs = [entry] }) { RoutedPartitions = 12 };
        var home = Router.PartitionOf("DAX/CAC", 12);
        foreach (var (name, file) in new[] { ("pair/DAX/CAC", "pair"), ("progress", "progress") })
        {
            var bytes = File.ReadAllBytes(Repository.PathOf($"tests/data/checkpoints/format-1-{file}.bin"));
            worker.Cluster.Log.Add(new(worker.Topics.State, home, $"depmon/dependence.routed/{name}", bytes));
        }

        // What was applied is another group's now, so only the checkpoint can give the pair its past.
        worker.Cluster.Log.AddRange(
            Enumerable.Repeat(new MemoryRecord(worker.Topics.Routed, home, "other", []), SavedDays));
        worker.Feed("unused", Enumerable.Repeat(new Tick(Feeds.Start, 1), SavedDays));
        var table =
            File.ReadLines(Repository.PathOf("data/eustockmarkets.csv")).Select(line => line.Split(',')).ToList();
        double Price(int day, string series) => double.Parse(
            table[day + 1][Array.FindIndex(table[0], name => name.Trim('"') == series)], CultureInfo.InvariantCulture);
        var rows = Enumerable.Range(0, table.Count - 1)
            .Select(day => new Observation(DateTimeOffset.UnixEpoch.AddDays(day), Price(day, "DAX"), Price(day, "CAC")))
            .ToArray();
        worker.Feed("DAX", rows[SavedDays..].Select(row => new Tick(row.Time!.Value, row.X)));
        worker.Feed("CAC", rows[SavedDays..].Select(row => new Tick(row.Time!.Value, row.Y)));

        Assert.Equal(SavedDays - 1, worker.Start().Pair("DAX/CAC")!.Index);
        var unbroken = Feeds.Run(watch, rows[..^1]).Where(item => item.Index >= SavedDays);

        // The stop saves it in today's format, which must keep all that format 1 had.
        Assert.Equal(Windows(unbroken), Windows(worker.Run(most: 1000).Stop().Start().Run().Published));
        Assert.DoesNotMatch("Warning|Error", worker.Log);

        // The fixture may come from a machine with another vector width, so numbers are compared to four decimals.
        static IEnumerable<string> Windows(IEnumerable<PairEvent> events) =>
            events.OfType<Snapshot>().Select(window => $"{window.Index} {window.Kendall:F4} {window.LowerTail:F4}");
    }

    private static void Take(PipelineDriver worker, Step step, int size)
    {
        var cluster = worker.Cluster;
        switch (step)
        {
            case Step.Read:
                worker.Run(size);
                break;
            case Step.Wait:
                worker.Pass(TimeSpan.FromHours(1), reading: size);
                break;
            case Step.Crash:
                // Restoring and routing wait for Kafka, and there is no other thread to answer.
                cluster.HoldsBack = _ => false;
                worker.Crash().Start();
                cluster.HoldsBack = record => record.Topic != worker.Topics.Routed;
                break;
            default:
                for (var left = step == Step.Acknowledge ? size % 4 : 1000; left > 0 && cluster.InFlight.Any(); left--)
                {
                    cluster.Acknowledge(size % cluster.InFlight.Count());
                    worker.Run(0);
                }

                break;
        }
    }

    private static void FeedAll(PipelineDriver worker, Observation[] rows)
    {
        foreach (var chunk in rows.Chunk(7))
        {
            worker.Feed("P", chunk);
            worker.Feed("Q", chunk);
            worker.Feed("A", chunk.Select(row => new Tick(row.Time!.Value, row.X)));
            worker.Feed("B", chunk.Select(row => new Tick(row.Time!.Value, row.Y)));
        }
    }
}
