using System.Runtime.InteropServices;

namespace DependenceMonitor.Estimation;

/// <summary>Checkpoints runs of numbers as they lie in memory.</summary>
internal static class RawValues
{
    public static void WriteValues<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged => writer.Write(MemoryMarshal.AsBytes(values));

    public static void ReadValues<T>(this BinaryReader reader, Span<T> values)
        where T : unmanaged => reader.ReadExactly(MemoryMarshal.AsBytes(values));
}
