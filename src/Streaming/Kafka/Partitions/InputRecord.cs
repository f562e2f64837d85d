using Confluent.Kafka;

namespace DependenceMonitor.Streaming;

/// <summary>A fetched record. Its bytes belong to a <see cref="RecordBatch"/>.</summary>
internal readonly ref struct InputRecord
{
    public required long Offset { get; init; }

    public required ReadOnlySpan<byte> Key { get; init; }

    public required ReadOnlySpan<byte> Value { get; init; }

    public required bool KeyIsNull { get; init; }

    public required bool ValueIsNull { get; init; }

    public required Headers? Headers { get; init; }

    public required Timestamp Timestamp { get; init; }

    /// <summary>When it was fetched, as a stopwatch timestamp.</summary>
    public required long Fetched { get; init; }

    public Original Keep(TopicPartition source) => new(
        source.Topic, source.Partition, Offset, KeyIsNull ? null : Key.ToArray(), ValueIsNull ? null : Value.ToArray());
}
