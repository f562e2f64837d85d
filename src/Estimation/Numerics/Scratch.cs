namespace DependenceMonitor.Estimation;

/// <summary>Buffers that grow on demand and are then used again.</summary>
internal static class Scratch
{
    [ThreadStatic]
    private static int[]? _copy;

    /// <summary>A copy to work in, which lasts until the thread's next.</summary>
    public static Span<int> CopyOf(ReadOnlySpan<int> values)
    {
        _copy ??= [];
        values.CopyTo(Take(ref _copy, values.Length));
        return _copy.AsSpan(0, values.Length);
    }

    /// <summary>The start of a buffer, with arbitrary contents.</summary>
    public static Span<T> Take<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            buffer = new T[length];
        }

        return buffer.AsSpan(0, length);
    }
}
