using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static DependenceMonitor.Estimation.LaneMath;

namespace DependenceMonitor.Estimation;

/// <summary>The buffers that the kernels of one vector width work in.</summary>
internal abstract partial class FamilyKernel<T>(CopulaFamily family) : FamilyKernel(family)
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// Kernels skip the JIT's first tier, where vector code is so slow that a short run would never get past it.
    /// </summary>
    protected const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    protected int Count { get; private set; }

    /// <summary>The two coordinates, in the form that the family's <c>Load</c> leaves them.</summary>
    protected LaneBuffer<T> A { get; } = new();

    protected LaneBuffer<T> B { get; } = new();

    /// <summary>1 at a point and 0 in the padding.</summary>
    protected LaneBuffer<T> Weights { get; } = new();

    /// <summary>A result for each point. <see cref="FamilyKernel.Evaluate"/> leaves the log densities here.</summary>
    protected LaneBuffer<T> Results { get; } = new();

    /// <summary>Fills <see cref="A"/> and <see cref="B"/> with the pseudo-observations.</summary>
    public override void Load(ReadOnlySpan<int> ranksX, ReadOnlySpan<int> ranksY, int size, Rotation rotation)
    {
        Resize(ranksX.Length);
        PseudoObservations(ranksX, size, rotation.FlipsU(), A.Values);
        PseudoObservations(ranksY, size, rotation.FlipsV(), B.Values);
    }

    public override ReadOnlySpan<double> LogDensities(Theta theta)
    {
        Evaluate(theta);
        return Results.Values;
    }

    public sealed override void Draw(
        Theta theta, int count, SeededRandom random, out ReadOnlySpan<double> x, out ReadOnlySpan<double> y)
    {
        Resize(count);
        Draw(theta, random);
        x = A.Values[..count];
        y = B.Values[..count];
    }

    /// <summary>Fills <see cref="A"/> and <see cref="B"/> with a sample.</summary>
    protected abstract void Draw(Theta theta, SeededRandom random);

    /// <summary>
    /// Fills a buffer with uniform draws. The padding takes none, so every width sees the same points.
    /// </summary>
    [MethodImpl(Hot)]
    protected Span<T> Uniforms(LaneBuffer<T> buffer, SeededRandom random)
    {
        buffer.Resize(Count);
        buffer.Values[Count..].Fill(0.5);
        foreach (ref var value in buffer.Values[..Count])
        {
            value = random.NextDouble();
        }

        return buffer.Vectors;
    }

    /// <summary>Replaces (u, v) by the larger and the smaller of −ln u and −ln v, for an exchangeable family.</summary>
    [MethodImpl(Hot)]
    protected void ToOrderedLogs()
    {
        Span<T> a = A.Vectors, b = B.Vectors;
        for (var i = 0; i < a.Length; i++)
        {
            (a[i], b[i]) = (-Log(T.Min(a[i], b[i])), -Log(T.Max(a[i], b[i])));
        }
    }

    protected void Resize(int count)
    {
        if (count == Count)
        {
            return;
        }

        Count = count;
        A.Resize(count);
        B.Resize(count);
        Results.Resize(count);
        Weights.Resize(count).Fill(1);
        Weights.Values[count..].Clear();
    }

    [MethodImpl(Hot)]
    private static void PseudoObservations(ReadOnlySpan<int> ranks, int size, bool flips, Span<double> destination)
    {
        var whole = 2 * size + 2;
        var (offset, unit) = flips ? (whole, -1.0 / whole) : (0, 1.0 / whole);
        var blocks = MemoryMarshal.Cast<int, Vector<uint>>(ranks);
        var halves = MemoryMarshal.Cast<double, Vector<double>>(destination);

        // The last bits of 2⁵² + k are k itself.
        Vector<double> large = new(1L << 52), zero = large + new Vector<double>(offset);
        for (var k = 0; k < blocks.Length; k++)
        {
            Vector.Widen(blocks[k], out var low, out var high);
            halves[2 * k] = ((Vector.AsVectorDouble(low) | large) - zero) * unit;
            halves[2 * k + 1] = ((Vector.AsVectorDouble(high) | large) - zero) * unit;
        }

        for (var i = blocks.Length * Vector<uint>.Count; i < ranks.Length; i++)
        {
            destination[i] = (ranks[i] - offset) * unit;
        }

        destination[ranks.Length..].Fill(0.5);
    }
}
