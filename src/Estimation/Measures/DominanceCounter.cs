using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DependenceMonitor.Estimation;

/// <summary>
/// A set of positions that counts those below any one in O(log n), with a bit for each under a tree. A node has eight
/// children, and holds for each the count in those before it, so one level serves a window of 511. Every path has the
/// same length, so no branch depends on the data.
/// </summary>
internal readonly struct DominanceCounter
{
    private readonly ulong[] _words;

    // Sixteen bytes a vector, since wider ones cannot be precompiled.
    private readonly Vector128<int>[] _tree;
    private readonly int _firstLeaf;

    public DominanceCounter(int positions)
    {
        _words = new ulong[positions / 64 + 1];
        for (_firstLeaf = 8; _firstLeaf < _words.Length;)
        {
            _firstLeaf *= 8;
        }

        _tree = new Vector128<int>[(_firstLeaf + _words.Length) / 8 * 2 + 2];
    }

    /// <summary>For points listed by ascending x, the number of points with neither coordinate larger.</summary>
    /// <param name="highestX">Twice the highest rank among each x and its ties.</param>
    /// <param name="highestY">The same for y.</param>
    /// <param name="positionsY">The position of each y among the sorted values, with ties in any order.</param>
    /// <param name="counts">Receives the result.</param>
    public static void Count(
        ReadOnlySpan<int> highestX, ReadOnlySpan<int> highestY, ReadOnlySpan<int> positionsY, Span<int> counts)
    {
        var counter = new DominanceCounter(counts.Length);
        for (int i = 0, entered = 0; i < counts.Length; i++)
        {
            for (; 2 * entered < highestX[i]; entered++)
            {
                counter.Add(positionsY[entered]);
            }

            counts[i] = counter.Below(highestY[i] >> 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int position)
    {
        _words[position >> 6] |= 1UL << position;
        for (var node = _firstLeaf + (position >> 6); node > 1; node >>= 3)
        {
            var child = Vector128.Create(node & 7);
            _tree[node >> 3 << 1] -= Vector128.GreaterThan(Vector128<int>.Indices, child);
            _tree[node >> 2 | 1] -= Vector128.GreaterThan(Vector128.Create(4, 5, 6, 7), child);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int position)
    {
        var count = BitOperations.PopCount(_words[position >> 6] & ((1UL << position) - 1));
        for (var node = _firstLeaf + (position >> 6); node > 1; node >>= 3)
        {
            count += MemoryMarshal.Cast<Vector128<int>, int>(_tree)[node];
        }

        return count;
    }
}
