namespace DependenceMonitor.Streaming;

/// <summary>Writes and reads a run of bytes, or null, with its length in front.</summary>
internal static class BlobIO
{
    /// <summary>The bytes that a function writes.</summary>
    public static byte[] ToBytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    public static void WriteBlob(this BinaryWriter writer, byte[]? bytes)
    {
        writer.Write(bytes is null);
        writer.Write7BitEncodedInt(bytes?.Length ?? 0);
        writer.Write(bytes ?? []);
    }

    public static byte[]? ReadBlob(this BinaryReader reader) =>
        (reader.ReadBoolean(), reader.ReadBytes(reader.ReadCount())) is (false, var bytes) ? bytes : null;
}
