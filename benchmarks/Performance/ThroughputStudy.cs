using System.Diagnostics;
using System.Text.Json;
using Confluent.Kafka;
using DependenceMonitor.Cli;

namespace DependenceMonitor.Benchmarks;

internal sealed class ThroughputStudy : IStudy
{
    public const int Pairs = 120;

    public string Name => "throughput";

    public string Description => "Records a second through a real worker, beside a bare consume-and-parse loop.";

    public static async Task<(double Rate, double Processor)> MeasureWorkerAsync(bool refit, int? cores = null)
    {
        using var rig = Loaded();
        await rig.StartWorkerAsync(refit, cores);
        return await rig.MeasureBacklogAsync();
    }

    public async Task<int> RunAsync(string[] arguments)
    {
        var bare = MeasureBareLoop();
        var table = new TextTable("Consumer", "Records a second", "Share of bare", "Processor µs a record");
        void Row(string name, (double Rate, double Processor) run) =>
            table.Add(name, $"{run.Rate:N0}", $"{run.Rate / bare.Rate:N2}", $"{1e6 * run.Processor:N2}");

        Row("bare loop", bare);
        Row("worker, refits off", await MeasureWorkerAsync(refit: false));
        int?[] choices = arguments is ["no-refits"] ? [] : Cores.CanCompare ? [1, 2] : [null];
        foreach (var cores in choices)
        {
            var run = await MeasureWorkerAsync(refit: true, cores);
            Row($"worker, default settings, cores: {cores ?? Environment.ProcessorCount}", run);
        }

        table.Print();
        return 0;
    }

    private static WorkerRig Loaded()
    {
        var rig = new WorkerRig(Pairs);
        rig.Send(WorkerRig.Backlog);
        rig.Flush();
        return rig;
    }

    /// <summary>
    /// The best of three passes. Its processor time includes the broker's, which is in the same process.
    /// </summary>
    private static (double Rate, double Processor) MeasureBareLoop()
    {
        using var rig = Loaded();
        return Enumerable.Range(0, 3).Select(_ => Pass()).Max();

        (double, double) Pass()
        {
            using var consumer = new ConsumerBuilder<string, byte[]>(rig.ConsumerConfig()).Build();
            consumer.Assign(WorkerRig.PartitionsOf(WorkerRig.Topics.Observations, 0));
            Consume(WorkerRig.Backlog / 3);
            const int count = 2 * WorkerRig.Backlog / 3;
            var (clock, used) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
            Consume(count);
            return (count / clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - used).TotalSeconds / count);

            void Consume(int records)
            {
                for (var i = 0; i < records; i++)
                {
                    Parse(consumer.Consume().Message.Value);
                }
            }
        }
    }

    private static (DateTimeOffset Time, double X, double Y) Parse(byte[] json)
    {
        var reader = new Utf8JsonReader(json);
        var (time, x, y) = (default(DateTimeOffset), 0.0, 0.0);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.ValueSpan[0];
            reader.Read();
            time = name == 't' ? reader.GetDateTimeOffset() : time;
            x = name == 'x' ? reader.GetDouble() : x;
            y = name == 'y' ? reader.GetDouble() : y;
        }

        return (time, x, y);
    }
}
