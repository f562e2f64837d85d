using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DependenceMonitor.Estimation;

/// <summary>
/// The observations since the last change, against which each new one is ranked. Sequential ranks of exchangeable
/// values are independent and uniform whatever their distribution, which is why one threshold serves every copula.
/// </summary>
internal sealed class Regime
{
    private const int Capacity = 2048;

    // Up to this many observations, concordance is judged by pooled ranks.
    private const int Young = 300;
    private const int BandWidth = 8 * MarginHistory.ScoreUnit;

    // For normal scores a and b: a + b, and band × BandWidth + |a − b|. Unused places hold short.MaxValue.
    private readonly short[] _along = new short[Capacity];
    private readonly short[] _across = new short[Capacity];
    private readonly Placement[] _placements = new Placement[ChangeDetector.MaxLookback];
    private int _added;
    private double _products;
    private double _squares;

    public Regime() => Clear();

    public int Count { get; private set; }

    /// <summary>The correlation of the normal scores, with a memory as long as the regime's.</summary>
    public double Correlation => _squares > 0 ? 2 * _products / _squares : 0;

    /// <summary>The placement of the observation <paramref name="back"/> places before the latest.</summary>
    public Placement this[int back] => _placements[(_added + Capacity - 1 - back) % _placements.Length];

    /// <summary>Ranks a pair of normal scores and keeps it. The two uniform draws place it among its ties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Placement Add(int a, int b, double alongDraw, double acrossDraw)
    {
        Count = Math.Min(Count + 1, Capacity);
        _along[_added] = (short)(a + b);
        var band = RankGrid.BandOf(RankAmongAll(_along, a + b, mask: -1, alongDraw));
        var distance = Math.Abs(a - b);
        _across[_added] = (short)((band * BandWidth) + distance);
        var cell = RankGrid.CellOf(band, RankInBand(band, distance, acrossDraw));
        var pooled = Count > Young
            ? cell
            : RankGrid.CellOf(band, RankAmongAll(_across, distance, mask: BandWidth - 1, acrossDraw));

        _products += (a * b) - (_products / Capacity);
        _squares += (a * a) + (b * b) - (_squares / Capacity);
        var placement = _placements[_added % _placements.Length] = new Placement(cell, pooled);
        _added = (_added + 1) % Capacity;
        return placement;
    }

    /// <summary>
    /// How much closer to the diagonal the lower tail lies than the upper, as a log ratio of mean distances, leaving
    /// out the <paramref name="latest"/> observations.
    /// </summary>
    public double Asymmetry(int latest)
    {
        double lower = MarginHistory.ScoreUnit, upper = MarginHistory.ScoreUnit;
        for (var back = latest; back < Count; back++)
        {
            var (band, distance) = Math.DivRem((int)_across[(_added + Capacity - 1 - back) % Capacity], BandWidth);
            lower += band < RankGrid.Bands / 2 ? distance : 0;
            upper += band > RankGrid.Bands / 2 ? distance : 0;
        }

        return Math.Log(upper / lower);
    }

    public void Clear()
    {
        (Count, _added, _products, _squares) = (0, 0, 0, 0);
        Array.Fill(_along, short.MaxValue);
        Array.Fill(_across, short.MaxValue);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteValues([Count, _added]);
        writer.WriteValues([_products, _squares]);
        writer.WriteValues<short>(_along.AsSpan(0, Count));
        writer.WriteValues<short>(_across.AsSpan(0, Count));
        writer.WriteValues<Placement>(_placements.AsSpan(0, Math.Min(Count, _placements.Length)));
    }

    public void Read(BinaryReader reader)
    {
        Clear();
        (Count, _added) = (reader.ReadInt32(), reader.ReadInt32());
        (_products, _squares) = (reader.ReadDouble(), reader.ReadDouble());
        reader.ReadValues(_along.AsSpan(0, Count));
        reader.ReadValues(_across.AsSpan(0, Count));
        reader.ReadValues(_placements.AsSpan(0, Math.Min(Count, _placements.Length)));
    }

    // A value counts itself among its ties, so the draw spreads even an untied rank to be exactly uniform.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RankAmongAll(short[] values, int value, short mask, double draw)
    {
        var (own, bits) = (Vector512.Create<short>((short)value), Vector512.Create<short>(mask));
        Vector512<short> below = default, equal = default;
        foreach (var others in InUse(values))
        {
            below -= Vector512.LessThan(others & bits, own);
            equal -= Vector512.Equals(others & bits, own);
        }

        return (Vector512.Sum(below) + (draw * Vector512.Sum(equal))) / Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RankInBand(int band, int distance, double draw)
    {
        var floor = Vector512.Create<short>((short)(band * BandWidth));
        var (own, width) = (Vector512.Create<ushort>((ushort)distance), Vector512.Create<ushort>(BandWidth));
        Vector512<ushort> below = default, equal = default, peers = default;
        foreach (var others in InUse(_across))
        {
            // Lower bands wrap round to large numbers.
            var distances = (others - floor).AsUInt16();
            below -= Vector512.LessThan(distances, own);
            equal -= Vector512.Equals(distances, own);
            peers -= Vector512.LessThan(distances, width);
        }

        return (Vector512.Sum(below) + (draw * Vector512.Sum(equal))) / Vector512.Sum(peers);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Vector512<short>> InUse(short[] values) =>
        MemoryMarshal.Cast<short, Vector512<short>>(values.AsSpan(0, Count + (-Count & (Vector512<short>.Count - 1))));
}
