using System.Runtime.InteropServices;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Sorts doubles in linear time. <c>Array.Sort</c> cannot be precompiled for them, and took 3% of a replay.
/// </summary>
internal static class RadixSort
{
    [ThreadStatic]
    private static int[]? _spare;

    /// <summary>The values in ascending order, and where each of them came from. Ties keep their order.</summary>
    public static (double[] Sorted, int[] Order) Of(ReadOnlySpan<double> values)
    {
        _spare ??= [];
        var (sorted, result, used) = (new double[values.Length], new int[values.Length], 0L);
        var keys = MemoryMarshal.Cast<double, long>(sorted.AsSpan());
        for (var i = 0; i < keys.Length; i++)
        {
            // Read without a sign, these have the order of the values. Adding 0 turns −0 into 0.
            var bits = BitConverter.DoubleToInt64Bits(values[i] + 0.0);
            (keys[i], result[i], used) = (bits ^ (bits >> 63 | long.MinValue), i, used | bits);
        }

        Span<int> starts = stackalloc int[256], spare = Scratch.Take(ref _spare, values.Length);
        for (var shift = (int)used == 0 ? 32 : 0; shift < 64; shift += 16)
        {
            SortByByte(keys, shift, result, spare, starts);
            SortByByte(keys, shift + 8, spare, result, starts);
        }

        for (var i = 0; i < sorted.Length; i++)
        {
            sorted[i] = values[result[i]];
        }

        return (sorted, result);
    }

    private static void SortByByte(Span<long> keys, int shift, Span<int> order, Span<int> next, Span<int> starts)
    {
        starts.Clear();
        foreach (var key in keys)
        {
            starts[(byte)(key >> shift)]++;
        }

        for (int digit = 0, total = 0; digit < starts.Length; digit++)
        {
            (starts[digit], total) = (total, total + starts[digit]);
        }

        foreach (var i in order)
        {
            next[starts[(byte)(keys[i] >> shift)]++] = i;
        }
    }
}
