using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Reusable space for one value a point, padded to a whole number of vectors. It starts on a cache line, since a wide
/// vector that lies across two is slow to load and slower to store.
/// </summary>
internal sealed class LaneBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private double[] _space = [];
    private int _start, _length;

    public Span<T> Vectors
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<double, T>(Values);
    }

    /// <summary>The same values one by one, padding included.</summary>
    public Span<double> Values
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _space.AsSpan(_start, _length);
    }

    /// <summary>Makes room for a number of points, and returns the vectors, whose contents are arbitrary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Resize(int points)
    {
        var lanes = Unsafe.SizeOf<T>() / sizeof(double);
        _length = (points + lanes - 1) & -lanes;
        if (_start + _length > _space.Length)
        {
            Grow();
        }

        return Vectors;
    }

    /// <summary>Takes a copy of some values. The padding is ½, which is harmless as a probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LaneBuffer<T> Filled(ReadOnlySpan<double> values)
    {
        Resize(values.Length);
        values.CopyTo(Values);
        Values[values.Length..].Fill(0.5);
        return this;
    }

    private void Grow()
    {
        _space = GC.AllocateArray<double>(_length + _length / 8 + CacheLine / sizeof(double), pinned: true);
        _start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_space, 0) & CacheLine - 1) / sizeof(double);
    }
}
