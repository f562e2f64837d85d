using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>
/// The point from which a series' volatility is measured. That is zero for returns, and for claims, which scale from
/// zero. Only a series that plainly sits elsewhere is measured from its median.
/// </summary>
internal sealed class SeriesCentre
{
    private const int Block = 25;
    private const int MostBlocks = 40;

    // After a jump in volatility one block can own the averages, so this many in a row must agree with them.
    private const int Witnesses = 10;

    private readonly double[] _block = new double[Block];
    private int _filled;
    private int _blocks;
    private int _blocksOnOneSide;
    private double _median;
    private double _spread;

    public double Value { get; private set; }

    /// <summary>Whether the series has kept to one side of zero, as claims do but for the odd refund.</summary>
    public bool IsOneSigned { get; private set; } = true;

    /// <summary>Takes a value, and says whether the centre has moved.</summary>
    public bool Add(double value)
    {
        // Halved, so that no difference overflows.
        _block[_filled++] = value / 2;
        if (_filled < Block)
        {
            return false;
        }

        _filled = 0;
        Sort(_block);
        var (median, spread) = (_block[Block / 2], _block[Block * 3 / 4] - _block[Block / 4]);
        IsOneSigned &= _block[2] >= 0 || _block[^3] <= 0;
        _blocks = Math.Min(_blocks + 1, MostBlocks);
        _median += (median - _median) / _blocks;
        _spread += (spread - _spread) / _blocks;

        var scalesFromZero = IsOneSigned && Math.Abs(_median) <= 3 * _spread;
        var target = scalesFromZero ? 0 : _median;
        var side = median.CompareTo(Value / 2);
        var streak = side * _blocksOnOneSide > 0 ? _blocksOnOneSide + side : side;
        _blocksOnOneSide = Math.Clamp(streak, -Witnesses, Witnesses);
        if (Math.Abs(_blocksOnOneSide) < Math.Min(_blocks, Witnesses)
            || Math.Abs(target - (Value / 2)) <= _spread * Math.Max(0.15, 0.9 / Math.Sqrt(_blocks)))
        {
            return false;
        }

        Value = Math.Clamp(2 * target, double.MinValue, double.MaxValue);
        return true;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_filled);
        writer.WriteValues<double>(_block.AsSpan(0, _filled));
        writer.WriteValues([_blocks, _blocksOnOneSide]);
        writer.WriteValues([_median, _spread, Value]);
        writer.Write(IsOneSigned);
    }

    public void Read(BinaryReader reader)
    {
        _filled = reader.ReadInt32();
        reader.ReadValues(_block.AsSpan(0, _filled));
        (_blocks, _blocksOnOneSide) = (reader.ReadInt32(), reader.ReadInt32());
        (_median, _spread, Value) = (reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        IsOneSigned = reader.ReadBoolean();
    }

    // An insertion sort without a branch that depends on the values. Array.Sort cannot be precompiled.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(Span<double> values)
    {
        for (var end = 1; end < values.Length; end++)
        {
            var (value, above) = (values[end], double.PositiveInfinity);
            for (var i = end; i > 0; i--)
            {
                values[i] = double.MinNative(above, double.MaxNative(above = values[i - 1], value));
            }

            values[0] = double.MinNative(above, value);
        }
    }
}
