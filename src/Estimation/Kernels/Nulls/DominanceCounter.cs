using System.Numerics;
using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Counts the points below and to the left of each point in O(n log n), with a bit for each point under a tree of
/// counts. Every path through the tree has the same length, so no branch depends on the data.
/// </summary>
internal sealed class DominanceCounter
{
    private ulong[] _words = [];
    private int[] _tree = [];

    /// <summary>All four spans list the points by ascending x.</summary>
    /// <param name="highestX">Twice the highest rank among each x and its ties.</param>
    /// <param name="highestY">The same for y.</param>
    /// <param name="positionsY">The position of each y among the sorted values, with ties in any order.</param>
    /// <param name="counts">Receives the number of points with neither coordinate larger.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(
        ReadOnlySpan<int> highestX, ReadOnlySpan<int> highestY, ReadOnlySpan<int> positionsY, Span<int> counts)
    {
        var leaves = (int)BitOperations.RoundUpToPowerOf2((uint)(counts.Length + 63) / 64);
        var words = Scratch.Take(ref _words, leaves);
        var tree = Scratch.Take(ref _tree, 2 * leaves);
        words.Clear();
        tree.Clear();
        for (int i = 0, entered = 0; i < counts.Length; i++)
        {
            for (; 2 * entered < highestX[i]; entered++)
            {
                var position = positionsY[entered];
                words[position >> 6] |= 1UL << position;
                for (var node = leaves + (position >> 6); node > 1; node >>= 1)
                {
                    tree[node]++;
                }
            }

            var last = (highestY[i] >> 1) - 1;
            var count = BitOperations.PopCount(words[last >> 6] << (63 - (last & 63)));
            for (var node = leaves + (last >> 6); node > 1; node >>= 1)
            {
                count += (node & 1) * tree[node - 1];
            }

            counts[i] = count;
        }
    }
}
