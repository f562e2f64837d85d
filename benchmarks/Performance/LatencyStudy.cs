using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Confluent.Kafka;
using DependenceMonitor.Cli;
using MathNet.Numerics.Statistics;

namespace DependenceMonitor.Benchmarks;

/// <summary>
/// An alert carries the time of the record that raised it, and the feed sets that to the moment of sending.
/// </summary>
internal sealed class LatencyStudy : IStudy
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(50);

    public string Name => "latency";

    public string Description => "The time from sending a record to receiving its alert, at half load or a given rate.";

    public async Task<int> RunAsync(string[] arguments)
    {
        var rate = arguments is [var given]
            ? double.Parse(given, CultureInfo.InvariantCulture)
            : (await ThroughputStudy.MeasureWorkerAsync(refit: true)).Rate / 2;
        using var rig = new WorkerRig(ThroughputStudy.Pairs, live: true);
        await rig.StartWorkerAsync(refit: true);
        rig.Send(WorkerRig.Backlog);
        await rig.CatchUpAsync();

        var feeding = Task.Factory.StartNew(() => Feed(rig, rate), TaskCreationOptions.LongRunning);
        var delays = Listen(rig, DateTimeOffset.UtcNow + WarmUp, feeding);
        await feeding;
        new TextTable("Records a second", "Alerts", "Median, ms", "99th percentile, ms", "Longest, ms")
            .Add($"{rate:N0}", $"{delays.Count:N0}", Percentile(50), Percentile(99), Percentile(100))
            .Print();

        // The figures count only if the worker got every record.
        await rig.CatchUpAsync();
        return 0;

        string Percentile(int percent) => $"{delays.Percentile(percent):N1}";
    }

    private static void Feed(WorkerRig rig, double rate)
    {
        var (before, clock) = (rig.Sent, Stopwatch.StartNew());
        for (; clock.Elapsed < WarmUp + Measured; Thread.Sleep(1))
        {
            rig.Send(before + (long)(rate * clock.Elapsed.TotalSeconds) - rig.Sent);
        }

        const int round = ThroughputStudy.Pairs * Workload.Hop;
        rig.Send(round - rig.Sent % round);
    }

    private static List<double> Listen(WorkerRig rig, DateTimeOffset from, Task feeding)
    {
        using var consumer = new ConsumerBuilder<Ignore, byte[]>(rig.ConsumerConfig()).Build();
        consumer.Assign(WorkerRig.PartitionsOf(WorkerRig.Topics.Alerts, Offset.End));

        // It listens until the alerts have stopped, so that the slowest ones are not left out.
        List<double> delays = [];
        while (consumer.Consume(2000) is var record && (record is not null || !feeding.IsCompleted))
        {
            var now = DateTimeOffset.UtcNow;
            using var alert = record is null ? null : JsonDocument.Parse(record.Message.Value);
            if (alert?.RootElement.GetProperty("time").GetDateTimeOffset() is { } sent && sent >= from)
            {
                delays.Add((now - sent).TotalMilliseconds);
            }
        }

        return delays;
    }
}
