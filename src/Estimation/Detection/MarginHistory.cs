using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DependenceMonitor.Estimation;

/// <summary>One margin's latest values, and the normal score of each among them.</summary>
internal sealed class MarginHistory
{
    /// <summary>A normal score of 1. Scores are integers so that later ranks are exact and cheap.</summary>
    public const int ScoreUnit = 256;

    private const int QuantileSteps = 8192;

    private static readonly short[] Quantiles =
    [
        .. Enumerable.Range(0, QuantileSteps)
            .Select(step => (short)Math.Round(ScoreUnit * StandardNormal.Quantile((step + 0.5) / QuantileSteps))),
    ];

    // The upper half of each double, as an integer of the same order: a float's size with a double's range.
    private readonly int[] _keys;
    private int _next;

    /// <param name="capacity">A multiple of 16, so that the values fill whole vectors.</param>
    public MarginHistory(int capacity = 1536)
    {
        _keys = new int[capacity];
        Array.Fill(_keys, int.MaxValue);
    }

    public int Count { get; private set; }

    public void Add(double value)
    {
        var magnitude = (int)(BitConverter.DoubleToInt64Bits(Math.Abs(value)) >> 32);
        _keys[_next] = value < 0 ? -magnitude : magnitude;
        _next = _next + 1 == _keys.Length ? 0 : _next + 1;
        Count = Math.Min(Count + 1, _keys.Length);
    }

    /// <summary>The score of the value <paramref name="back"/> places before the latest.</summary>
    /// <param name="back">0 for the latest value.</param>
    /// <param name="draw">A uniform draw, which places the value among its ties.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Score(int back, double draw)
    {
        var key = Vector512.Create(KeyAt(back));
        Vector512<int> below = default, equal = default;
        foreach (var keys in MemoryMarshal.Cast<int, Vector512<int>>(_keys))
        {
            below -= Vector512.LessThan(keys, key);
            equal -= Vector512.Equals(keys, key);
        }

        var rank = Vector512.Sum(below) + 0.5 + (draw * (Vector512.Sum(equal) - 1));
        return Quantiles[(int)(rank / Count * QuantileSteps)];
    }

    /// <summary>
    /// Copies a run of values, oldest first, that ends <paramref name="back"/> places before the latest.
    /// </summary>
    public double[] Copy(int back, int length)
    {
        var values = new double[length];
        for (var i = 0; i < length; i++)
        {
            var key = KeyAt(back + length - 1 - i);
            values[i] = Math.Sign(key) * BitConverter.Int64BitsToDouble((long)Math.Abs(key) << 32);
        }

        return values;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteValues([Count, _next]);
        writer.WriteValues<int>(_keys.AsSpan(0, Count));
    }

    public void Read(BinaryReader reader)
    {
        (Count, _next) = (reader.ReadInt32(), reader.ReadInt32());
        Array.Fill(_keys, int.MaxValue);
        reader.ReadValues(_keys.AsSpan(0, Count));
    }

    private int KeyAt(int back) => _keys[_next - 1 - back + (back < _next ? 0 : _keys.Length)];
}
