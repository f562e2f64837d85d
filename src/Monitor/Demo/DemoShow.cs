using System.Collections.Concurrent;
using System.Reactive.Linq;
using System.Text.Json;
using Confluent.Kafka;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>Sends the demo's data to the broker day by day, and tells the viewer what happens.</summary>
internal sealed class DemoShow : IDisposable
{
    private const int DaysPerStep = 10;

    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(10);
    private static readonly string BreakDate = TerminalText.Time(DemoData.DateOf(DemoData.BreakAfter));

    private readonly ConcurrentQueue<Alert> _alerts = [];
    private readonly WorkerHost _host;
    private readonly IReadOnlyList<DemoPair> _pairs;
    private readonly IDisposable _subscription;
    private readonly IProducer<string, byte[]> _producer;
    private int _printed;
    private Alert? _catch;

    public DemoShow(WorkerHost host, IReadOnlyList<DemoPair> pairs)
    {
        (_host, _pairs) = (host, pairs);
        _subscription = host.Worker.Events.OfType<Alert>().Subscribe(_alerts.Enqueue);
        _producer = new ProducerBuilder<string, byte[]>(
            new ProducerConfig { BootstrapServers = host.Settings.Brokers, MaxInFlight = 1 }).Build();
    }

    public async Task PlayAsync(CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        Introduce();
        var days = _pairs.Max(pair => pair.Observations.Count);
        for (var day = 0; day < days; day += DaysPerStep)
        {
            if (day == DemoData.BreakAfter)
            {
                Terminal.WriteLine(
                    $"{BreakDate}  >>> The simulated pair {DemoData.SimulatedPair} breaks now: "
                    + "Kendall's tau stays at 0.5, but its crashes start to come together.");
            }

            Send(day);
            await Task.Delay(Step, stop);
            while (!HasReached(day + DaysPerStep))
            {
                await Task.Delay(Poll, stop);
            }

            PrintAlerts();
        }

        await Task.Delay(Step * 5, stop);
        PrintAlerts();
        var observations = TerminalText.Count(_pairs.Sum(pair => pair.Observations.Count), "observation");
        var outcome = _catch is null ? "missed" : $"caught after {_catch.Index - DemoData.BreakAfter} observations";
        Terminal.WriteLine(
            $"\nDone: {observations}, {TerminalText.Count(_printed, "alert")}. The simulated break was {outcome}.");
    }

    public void Dispose()
    {
        _subscription.Dispose();
        _producer.Dispose();
    }

    private void Introduce() => Terminal.WriteLine($"""
        Open the dashboard at {_host.Address}

        Five pairs flow through an embedded Kafka broker ({_host.Settings.Brokers}), which stores nothing:
          DAX/CAC, DAX/FTSE, SMI/FTSE  daily index closes of 1991 to 1998; dates are right to within days
          loss/expense                 1,500 real liability claims, in random order under made-up dates
          {DemoData.SimulatedPair}                    simulated returns, with a break on {BreakDate}

        """);

    private void Send(int firstDay)
    {
        foreach (var pair in _pairs)
        {
            foreach (var (time, x, y) in pair.Observations.Skip(firstDay).Take(DaysPerStep))
            {
                var value = JsonSerializer.SerializeToUtf8Bytes(new { time, x, y });
                _producer.Produce(
                    _host.Settings.Topics.Observations, new Message<string, byte[]> { Key = pair.Id, Value = value });
            }
        }
    }

    private bool HasReached(int day)
    {
        var held = _host.Worker.Pairs().ToDictionary(pair => pair.Pair, pair => pair.Index);
        return _pairs.All(pair => held.GetValueOrDefault(pair.Id) >= Math.Min(day, pair.Observations.Count));
    }

    private void PrintAlerts()
    {
        for (; _alerts.TryDequeue(out var alert); _printed++)
        {
            EventLine.Print(alert);
            _catch ??= alert is { Pair: DemoData.SimulatedPair, Index: > DemoData.BreakAfter } ? alert : null;
        }
    }
}
