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

    public InputRecord this[int index]
    {
        get
        {
            ref readonly var entry = ref CollectionsMarshal.AsSpan(_entries)[index];
            var keyLength = Math.Max(entry.KeyLength, 0);
            return new InputRecord
            {
                Offset = entry.Offset,
                Key = _bytes.WrittenSpan.Slice(entry.Start, keyLength),
                Value = _bytes.WrittenSpan.Slice(entry.Start + keyLength, Math.Max(entry.ValueLength, 0)),
                KeyIsNull = entry.KeyLength < 0,
                ValueIsNull = entry.ValueLength < 0,
                Headers = entry.Headers,
                Timestamp = entry.Timestamp,
                Fetched = entry.Fetched,
            };
        }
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

    private readonly record struct Entry(
        long Offset, long Fetched, Timestamp Timestamp, Headers? Headers, int Start, int KeyLength, int ValueLength);
}
