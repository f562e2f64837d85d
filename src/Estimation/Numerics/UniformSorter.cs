using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>Orders values that are spread evenly over [0, 1] in linear time. It keeps its scratch space.</summary>
internal sealed class UniformSorter
{
    private const int IndexBits = 20;
    private const long IndexMask = (1 << IndexBits) - 1;

    private int[] _starts = [];
    private long[] _keys = [];
    private long[] _spare = [];

    /// <summary>The indices of the values, smallest value first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Order(ReadOnlySpan<double> values, Span<int> order)
    {
        // Two digits give a value one of about 100 places of its own. With fewer, the branches below mispredict.
        var bits = (int.Log2(values.Length) + 9) / 2;
        var starts = Scratch.Take(ref _starts, 2 << bits);
        Span<int> low = starts[..(1 << bits)], high = starts[(1 << bits)..];
        Span<long> keys = Scratch.Take(ref _keys, values.Length), spare = Scratch.Take(ref _spare, values.Length);
        var (highShift, lowShift, mask) = (62 - bits, 62 - 2 * bits, low.Length - 1);
        starts.Clear();
        for (var i = 0; i < values.Length; i++)
        {
            // From 1 to 2, the bits of a double are its fixed point. The margins allow for rounding errors.
            var fraction = BitConverter.DoubleToInt64Bits(1.001 + 0.998 * values[i]) << 12 >>> 2;
            keys[i] = fraction & ~IndexMask | (long)i;
            low[(int)(fraction >> lowShift) & mask]++;
            high[(int)(fraction >> highShift)]++;
        }

        for (int digit = 0, lows = 0, highs = 0; digit < low.Length; digit++)
        {
            (low[digit], high[digit], lows, highs) = (lows, highs, lows + low[digit], highs + high[digit]);
        }

        foreach (var key in keys)
        {
            spare[low[(int)(key >> lowShift) & mask]++] = key;
        }

        foreach (var key in spare)
        {
            keys[high[(int)(key >> highShift)]++] = key;
        }

        // Only the few values that share a place are still out of order.
        for (var i = 1; i < keys.Length; i++)
        {
            for (var j = i; j > 0 && keys[j - 1] > keys[j]; j--)
            {
                (keys[j - 1], keys[j]) = (keys[j], keys[j - 1]);
            }
        }

        for (var i = 0; i < keys.Length; i++)
        {
            order[i] = (int)(keys[i] & IndexMask);
        }
    }
}
