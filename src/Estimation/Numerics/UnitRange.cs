using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>Where an observation lies on the uniform scale: at a point, or anywhere in an interval.</summary>
internal readonly record struct UnitRange(double Low, double High)
{
    public bool IsPoint => Low == High;

    public double Width => High - Low;

    public double Middle => (Low + High) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public UnitRange Flipped(bool flips) => flips ? new(1 - High, 1 - Low) : this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(UnitRange other) => Low == other.Low && High == other.High;

    public override int GetHashCode() => (Low + 3 * High).GetHashCode();
}

/// <summary>Where an observation of a pair lies in the unit square.</summary>
internal readonly record struct Cell(UnitRange U, UnitRange V)
{
    public static Cell[] Of(UnitRange[] u, UnitRange[] v) => [.. u.Select((range, i) => new Cell(range, v[i]))];
}
