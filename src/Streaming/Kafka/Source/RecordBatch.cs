using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace DependenceMonitor.Streaming;

/// <summary>Consecutive records of one partition, packed in buffers that are used again and again.</summary>
internal sealed class RecordBatch
{
    private readonly ArrayBufferWriter<byte> _bytes = new();
    private readonly List<Entry> _entries = [];

    public int Count => _entries.Count;

    /// <summary>The memory that the records take, in bytes.</summary>
    public int Size { get; private set; }

    /// <summary>The offset to go on from after this batch, or -1 if nothing has come.</summary>
    public long End { get; set; } = -1;

    /// <summary>A record whose bytes are valid until the batch is cleared.</summary>
    public InputRecord RecordAt(int index, TopicPartition partition)
    {
        ref readonly var entry = ref CollectionsMarshal.AsSpan(_entries)[index];
        return new InputRecord(partition.Topic, partition.Partition, entry.Offset)
        {
            Key = Bytes(entry.Start, entry.KeyLength),
            Value = Bytes(entry.Start + Math.Max(entry.KeyLength, 0), entry.ValueLength),
            Headers = entry.Headers,
            Timestamp = entry.Timestamp,
            Fetched = entry.Fetched,
        };
    }

    public void Add(long offset, MessageMetadata metadata, BytesCapture key, BytesCapture value, long fetched)
    {
        var (keyLength, valueLength) = (key.IsNull ? -1 : key.Bytes.Length, value.IsNull ? -1 : value.Bytes.Length);
        _entries.Add(
            new(offset, fetched, metadata.Timestamp, metadata.Headers, _bytes.WrittenCount, keyLength, valueLength));
        _bytes.Write(key.Bytes);
        _bytes.Write(value.Bytes);
        Size += Unsafe.SizeOf<Entry>() + key.Bytes.Length + value.Bytes.Length;
        for (var i = 0; i < metadata.Headers?.Count; i++)
        {
            Size += 100 + (metadata.Headers[i].GetValueBytes()?.Length ?? 0);
        }

        End = offset + 1;
    }

    public void Clear()
    {
        _bytes.ResetWrittenCount();
        _entries.Clear();
        (Size, End) = (0, -1);
    }

    private ReadOnlyMemory<byte>? Bytes(int start, int length) =>
        length < 0 ? default(ReadOnlyMemory<byte>?) : _bytes.WrittenMemory.Slice(start, length);

    private readonly record struct Entry(
        long Offset, long Fetched, Timestamp Timestamp, Headers? Headers, int Start, int KeyLength, int ValueLength);
}
