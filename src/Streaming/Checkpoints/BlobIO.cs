namespace DependenceMonitor.Streaming;

/// <summary>Writes and reads a run of bytes, or null, with its length in front.</summary>
internal static class BlobIO
{
    public static void WriteBlob(this BinaryWriter writer, byte[]? bytes) => writer.WriteBlob(bytes, bytes is null);

    public static void WriteBlob(this BinaryWriter writer, ReadOnlySpan<byte> bytes, bool isNull)
    {
        writer.Write(isNull);
        writer.Write7BitEncodedInt(bytes.Length);
        writer.Write(bytes);
    }

    public static byte[]? ReadBlob(this BinaryReader reader) =>
        (reader.ReadBoolean(), reader.ReadBytes(reader.ReadCount())) is (false, var bytes) ? bytes : null;
}
