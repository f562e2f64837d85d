namespace DependenceMonitor.Streaming;

/// <summary>A record as it was received, and where: what the rejects topic needs.</summary>
internal sealed record Original(string Topic, int Partition, long Offset, byte[]? Key, byte[]? Value)
{
    /// <summary>Whether the key or the value has been cut short.</summary>
    public bool IsTruncated { get; private init; }

    public static Original Read(BinaryReader reader) =>
        new(reader.ReadString(), reader.ReadInt32(), reader.ReadInt64(), reader.ReadBlob(), reader.ReadBlob())
        {
            IsTruncated = reader.ReadBoolean(),
        };

    /// <summary>The record, cut to a size if need be. One that Kafka refused would stop the worker for ever.</summary>
    public Original Within(int bytes)
    {
        if ((Key?.Length ?? 0) + (Value?.Length ?? 0) <= bytes)
        {
            return this;
        }

        var key = Cut(Key, bytes / 2);
        return this with { Key = key, Value = Cut(Value, bytes - (key?.Length ?? 0)), IsTruncated = true };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Topic);
        writer.Write(Partition);
        writer.Write(Offset);
        writer.WriteBlob(Key);
        writer.WriteBlob(Value);
        writer.Write(IsTruncated);
    }

    private static byte[]? Cut(byte[]? bytes, int length) => bytes?.Length > length ? bytes[..length] : bytes;
}
