using System.Numerics;
using System.Runtime.InteropServices;

namespace DependenceMonitor.Estimation;

/// <summary>
/// The observations since the last change, against which each new one is ranked. Sequential ranks of exchangeable
/// values are independent and uniform whatever their distribution, which is why one threshold serves every copula.
/// </summary>
internal sealed class Regime
{
    public const int Capacity = 2048;

    private const int BandWidth = 8 * MarginHistory.ScoreUnit;

    // For normal scores a and b: a + b, and band × BandWidth + |a − b|. Unused places hold short.MaxValue.
    private readonly short[] _along = new short[Capacity];
    private readonly short[] _across = new short[Capacity];
    private readonly byte[] _cells = new byte[Capacity];
    private int _next;
    private double _products;
    private double _squares;

    public Regime() => Clear();

    public int Count { get; private set; }

    /// <summary>The correlation of the normal scores, over about the last <see cref="Capacity"/> of them.</summary>
    public double Correlation => _squares > 0 ? 2 * _products / _squares : 0;

    /// <summary>The cell of the observation <paramref name="back"/> places before the latest.</summary>
    public int CellAt(int back) => _cells[(_next + Capacity - 1 - back) % Capacity];

    /// <summary>Ranks a pair of normal scores, keeps it, and returns its cell of the <see cref="RankGrid"/>.</summary>
    public int Add(int a, int b, double alongDraw, double acrossDraw)
    {
        Count = Math.Min(Count + 1, Capacity);
        _along[_next] = (short)(a + b);
        var band = RankGrid.BandOf(Rank(_along, a + b, -BandWidth, BandWidth, alongDraw));
        var floor = band * BandWidth;
        _across[_next] = (short)(floor + Math.Abs(a - b));
        var cell = RankGrid.CellOf(band, Rank(_across, _across[_next], floor, floor + BandWidth, acrossDraw));
        _cells[_next] = (byte)cell;
        _next = (_next + 1) % Capacity;
        _products += (a * b) - (_products / Capacity);
        _squares += (a * a) + (b * b) - (_squares / Capacity);
        return cell;
    }

    public void Clear()
    {
        (Count, _next, _products, _squares) = (0, 0, 0, 0);
        Array.Fill(_along, short.MaxValue);
        Array.Fill(_across, short.MaxValue);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteValues([Count, _next]);
        writer.WriteValues([_products, _squares]);
        writer.WriteValues<short>(_along.AsSpan(0, Count));
        writer.WriteValues<short>(_across.AsSpan(0, Count));
        writer.Write(_cells, 0, Count);
    }

    public void Read(BinaryReader reader)
    {
        Clear();
        (Count, _next) = (reader.ReadInt32(), reader.ReadInt32());
        (_products, _squares) = (reader.ReadDouble(), reader.ReadDouble());
        reader.ReadValues(_along.AsSpan(0, Count));
        reader.ReadValues(_across.AsSpan(0, Count));
        reader.ReadExactly(_cells.AsSpan(0, Count));
    }

    // The rank of a kept value among those from floor up to ceiling, spread by the draw to be exactly uniform.
    private double Rank(short[] values, int value, int floor, int ceiling, double draw)
    {
        var (own, low, high) = (new Vector<short>((short)value), new Vector<short>((short)floor), new Vector<short>((short)ceiling));
        Vector<short> below = default, equal = default, underFloor = default, underCeiling = default;
        var used = (Count + Vector<short>.Count - 1) / Vector<short>.Count;
        foreach (var others in MemoryMarshal.Cast<short, Vector<short>>(values)[..used])
        {
            below -= Vector.LessThan(others, own);
            equal -= Vector.Equals(others, own);
            underFloor -= Vector.LessThan(others, low);
            underCeiling -= Vector.LessThan(others, high);
        }

        return (Vector.Sum(below - underFloor) + (draw * Vector.Sum(equal))) / Vector.Sum(underCeiling - underFloor);
    }
}
