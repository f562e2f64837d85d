namespace DependenceMonitor.Estimation;

/// <summary>
/// Sorts doubles in linear time. <c>Array.Sort</c> cannot be precompiled for them, and took 3% of a replay.
/// </summary>
internal static class RadixSort
{
    /// <summary>The values in ascending order, and where each of them came from. Ties keep their order.</summary>
    public static (double[] Sorted, int[] Order) Of(ReadOnlySpan<double> values)
    {
        var (keys, order, next) = (new long[values.Length], new int[values.Length], new int[values.Length]);
        var used = 0L;
        for (var i = 0; i < keys.Length; i++)
        {
            // Read without a sign, these have the order of the values. Adding 0 turns −0 into 0.
            var bits = BitConverter.DoubleToInt64Bits(values[i] + 0.0);
            (keys[i], order[i], used) = (bits ^ (bits >> 63 | long.MinValue), i, used | bits);
        }

        Span<int> starts = stackalloc int[256];
        for (var shift = (int)used == 0 ? 32 : 0; shift < 64; shift += 8, (order, next) = (next, order))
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

        var sorted = new double[values.Length];
        for (var i = 0; i < sorted.Length; i++)
        {
            sorted[i] = values[order[i]];
        }

        return (sorted, order);
    }
}
