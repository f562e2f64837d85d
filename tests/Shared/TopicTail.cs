using System.Collections.Concurrent;
using System.Text;
using Confluent.Kafka;

namespace DependenceMonitor.Testing;

/// <summary>A record that a <see cref="TopicTail"/> has read.</summary>
internal sealed record TailedRecord(int Partition, long Offset, string? Key, byte[]? Bytes, Headers Headers)
{
    public string Text => Encoding.UTF8.GetString(Bytes ?? []);

    public string? Header(string name) =>
        Headers.TryGetLastBytes(name, out var bytes) ? Encoding.UTF8.GetString(bytes) : null;
}

/// <summary>Collects a topic's records as they come, since the embedded broker keeps only the latest.</summary>
internal sealed class TopicTail : IDisposable
{
    private readonly IConsumer<string?, byte[]?> _consumer;
    private readonly TopicPartition[] _partitions;
    private readonly ConcurrentQueue<TailedRecord> _records = [];
    private readonly long[] _next;
    private readonly Thread _thread;
    private volatile bool _stopped;

    public TopicTail(string brokers, string topic, int partitions)
    {
        var config = new ConsumerConfig
        {
            BootstrapServers = brokers,
            GroupId = "depmon-test-tail",
            EnableAutoCommit = false,
            AutoOffsetReset = AutoOffsetReset.Earliest,
            FetchWaitMaxMs = 25,
            ReconnectBackoffMaxMs = 500,
        };
        _consumer = new ConsumerBuilder<string?, byte[]?>(config).SetLogHandler((_, _) => { }).Build();
        _partitions = [.. Enumerable.Range(0, partitions).Select(partition => new TopicPartition(topic, partition))];
        _next = new long[partitions];
        _consumer.Assign(_partitions.Select(partition => new TopicPartitionOffset(partition, 0)));
        _thread = new Thread(Follow) { IsBackground = true };
        _thread.Start();
    }

    public TailedRecord[] Records => [.. _records];

    /// <summary>Everything that the topic holds now.</summary>
    public async Task<TailedRecord[]> AllAsync()
    {
        foreach (var partition in _partitions)
        {
            var end = _consumer.QueryWatermarkOffsets(partition, Eventually.Patience).High;
            await Eventually.HoldsAsync(
                () => Volatile.Read(ref _next[partition.Partition]) >= end,
                () => $"{partition} was not read to {end}.");
        }

        return Records;
    }

    public async Task<TailedRecord[]> AtLeastAsync(int count, Func<TailedRecord, bool>? wanted = null)
    {
        TailedRecord[] Found() => [.. _records.Where(wanted ?? (_ => true))];
        await Eventually.HoldsAsync(
            () => Found().Length >= count, () => $"{_partitions[0].Topic} has {Found().Length} of {count} records.");
        return Found();
    }

    public void Dispose()
    {
        _stopped = true;
        _thread.Join();
        _consumer.Dispose();
    }

    private void Follow()
    {
        while (!_stopped)
        {
            try
            {
                if (_consumer.Consume(25) is { Message: var message } record)
                {
                    _records.Enqueue(new(record.Partition, record.Offset, message.Key, message.Value, message.Headers));
                    Volatile.Write(ref _next[record.Partition], record.Offset + 1);
                }
            }
            catch (ConsumeException error) when (!error.Error.IsFatal)
            {
                // The client recovers by itself from the faults that the tests cause.
            }
        }
    }
}
