using System.Diagnostics;
using System.Globalization;
using Confluent.Kafka;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>Sends records to a topic in order, and succeeds only if the broker has acknowledged every one.</summary>
internal sealed class Feeder : IDisposable
{
    private const int LargestBatch = 1_000_000;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private readonly IProducer<byte[], byte[]> _producer;
    private readonly string _brokers;
    private readonly string _topic;
    private long _delivered;
    private volatile Error? _refusal;
    private volatile string? _lastTrouble;

    public Feeder(WorkerSettings settings, string topic, TimeSpan timeout)
    {
        (_brokers, _topic) = (settings.Brokers, topic);
        var config = new ClientSettings(settings).Producer(LargestBatch);
        var milliseconds = ((int)timeout.TotalMilliseconds).ToString(CultureInfo.InvariantCulture);
        config["message.timeout.ms"] = config["topic.metadata.propagation.max.ms"] = milliseconds;
        config["allow.auto.create.topics"] = settings.Topics.Create ? "true" : "false";
        try
        {
            _producer = new ProducerBuilder<byte[], byte[]>(config)
                .SetLogHandler((_, _) => { })
                .SetErrorHandler((_, error) => _lastTrouble = error.Code == ErrorCode.Local_AllBrokersDown ? _lastTrouble : error.Reason)
                .Build();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new UsageException($"kafka: {error.Message}", error);
        }
    }

    /// <summary>Records a second; null for no limit.</summary>
    public double? Rate { get; init; }

    /// <summary>The records that the broker has acknowledged.</summary>
    public long Delivered => Interlocked.Read(ref _delivered);

    /// <summary>Gives null once all are delivered, or else a sentence that says why they are not.</summary>
    public string? Send(IEnumerable<Message<byte[], byte[]>> records, CancellationToken stop)
    {
        bool GoesOn() => _refusal is null && !stop.IsCancellationRequested;
        var (clock, sent, complete) = (Stopwatch.StartNew(), 0L, true);
        foreach (var record in records)
        {
            while (GoesOn() && (clock.Elapsed.TotalSeconds < sent / Rate || !TryQueue(record)))
            {
                stop.WaitHandle.WaitOne(Pause);
            }

            if (!(complete = GoesOn()))
            {
                break;
            }

            sent++;
        }

        do
        {
            _producer.Flush(Pause);
        }
        while (GoesOn() && Delivered < sent);

        return _refusal switch
        {
            null => complete && Delivered == sent ? null : "Stopped before the end of the input.",
            { Code: ErrorCode.Local_MsgTimedOut } =>
                $"The broker at {_brokers} did not answer in time{(_lastTrouble is { } trouble ? $" ({trouble})" : "")}. "
                + "Check --brokers, or raise --timeout.",
            var error => $"The broker at {_brokers} refused a record for {_topic}: {error.Reason}.",
        };
    }

    public void Dispose() => _producer.Dispose();

    private bool TryQueue(Message<byte[], byte[]> record)
    {
        try
        {
            _producer.Produce(_topic, record, Acknowledge);
            return true;
        }
        catch (KafkaException error)
        {
            if (error.Error.Code != ErrorCode.Local_QueueFull)
            {
                _refusal ??= error.Error;
            }

            return false;
        }
    }

    private void Acknowledge(DeliveryReport<byte[], byte[]> report)
    {
        if (report.Error.IsError)
        {
            _refusal ??= report.Error;
        }
        else
        {
            Interlocked.Increment(ref _delivered);
        }
    }
}
