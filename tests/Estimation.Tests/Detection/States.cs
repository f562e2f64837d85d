namespace DependenceMonitor.Estimation.Tests;

/// <summary>Takes a stateful part through bytes.</summary>
internal static class States
{
    public static byte[] Of(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    public static void Restore(byte[] state, Action<BinaryReader> read)
    {
        using var reader = new BinaryReader(new MemoryStream(state));
        read(reader);
        Assert.Equal(state.Length, reader.BaseStream.Position);
    }
}
