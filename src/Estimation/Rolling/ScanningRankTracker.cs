using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DependenceMonitor.Estimation;

/// <summary>Updates every point's scores in one vector pass. For small windows nothing cleverer is as fast.</summary>
internal sealed class ScanningRankTracker(int capacity, VectorPath path) : RankTracker(capacity)
{
    /// <summary>
    /// About where blocks become faster. It cannot pass 16,000: differences of scores must fit 16 bits, and a step of
    /// their sum of products 32.
    /// </summary>
    public const int MaxCapacity = 12_000;

    private readonly short[] _scoresX = new short[capacity];
    private readonly short[] _scoresY = new short[capacity];

    public override (int X, int Y) Scores(int slot) => (_scoresX[slot], _scoresY[slot]);

    public override void Put(int slot, double x, double y)
    {
        var replaces = slot < Count;
        var (newX, equalX) = Locate(X.AsSpan(0, Count), x);
        var (newY, equalY) = Locate(Y.AsSpan(0, Count), y);
        var (oldX, oldY) = Scores(slot);

        // How the arriving point compares with the leaving one, which the counts above and the pass below include.
        var (overX, overY) = replaces ? (Sign(newX - oldX), Sign(newY - oldY)) : (0, 0);
        if (replaces)
        {
            TiesX = Without(TiesX, _scoresX, oldX);
            TiesY = Without(TiesY, _scoresY, oldY);
            equalX -= overX == 0 ? 1 : 0;
            equalY -= overY == 0 ? 1 : 0;
        }

        var (concordance, products) = Shift((short)newX, (short)newY, (short)oldX, (short)oldY, replaces);
        products -= _scoresX[slot] * _scoresY[slot];
        (_scoresX[slot], _scoresY[slot]) = ((short)(newX - overX), (short)(newY - overY));
        products += _scoresX[slot] * _scoresY[slot];

        // The pass sums products modulo 2³², which is enough to recover the step from the last exact sum.
        ScoreProducts += unchecked(products - (int)ScoreProducts);
        Concordance += concordance - (overX * overY);
        (TiesX, TiesY) = (TiesX.After(+1, equalX), TiesY.After(+1, equalY));
        (X[slot], Y[slot]) = (x, y);
        Count += replaces ? 0 : 1;
    }

    private TieCounts Without(TieCounts ties, short[] scores, int score) =>
        ties.Pairs == 0 ? ties : ties.After(-1, scores.AsSpan(0, Count).Count((short)score) - 1);

    /// <summary>The score that a value has against the given ones, and how many of them equal it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Score, int Equal) Locate(ReadOnlySpan<double> values, double value)
    {
        var (below, above, done) = (0, 0, 0);
        if (path == VectorPath.Wide)
        {
            var (less, more, wide) = (Vector512<long>.Zero, Vector512<long>.Zero, Vector512.Create(value));
            foreach (ref readonly var block in MemoryMarshal.Cast<double, Vector512<double>>(values))
            {
                less -= Vector512.LessThan(block, wide).AsInt64();
                more -= Vector512.GreaterThan(block, wide).AsInt64();
            }

            (below, above, done) = ((int)Vector512.Sum(less), (int)Vector512.Sum(more), values.Length & -8);
        }
        else if (path == VectorPath.Portable)
        {
            var (less, more, narrow) = (Vector<long>.Zero, Vector<long>.Zero, new Vector<double>(value));
            foreach (var block in MemoryMarshal.Cast<double, Vector<double>>(values))
            {
                less -= Vector.LessThan(block, narrow);
                more -= Vector.GreaterThan(block, narrow);
            }

            (below, above) = ((int)Vector.Sum(less), (int)Vector.Sum(more));
            done = values.Length & -Vector<double>.Count;
        }

        foreach (var other in values[done..])
        {
            below += other < value ? 1 : 0;
            above += other > value ? 1 : 0;
        }

        return (below - above, values.Length - below - above);
    }

    /// <summary>
    /// Moves each score by its sign against the arriving point, less its sign against the leaving one. Returns the
    /// change in concordance, and the new sum of score products modulo 2³².
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Concordance, int Products) Shift(short newX, short newY, short oldX, short oldY, bool replaces)
    {
        var xs = _scoresX.AsSpan(0, Count);
        var ys = _scoresY.AsSpan(0, Count);

        // Clamping a difference to ±1 gives its sign, and clamping it to ±0 drops a point that is not there.
        var reach = (short)(replaces ? 1 : 0);
        var (concordance, products, done) = (0, 0, 0);
        if (path == VectorPath.Wide)
        {
            var (signs, sums) = (Vector512<short>.Zero, Vector512<int>.Zero);
            var wideX = MemoryMarshal.Cast<short, Vector512<short>>(xs);
            var wideY = MemoryMarshal.Cast<short, Vector512<short>>(ys);
            for (var i = 0; i < wideX.Length; i++)
            {
                var (a, b) = (wideX[i], wideY[i]);
                var (inX, inY) = (Sign(a, newX, 1), Sign(b, newY, 1));
                var (outX, outY) = (Sign(a, oldX, reach), Sign(b, oldY, reach));
                signs += (inX * inY) - (outX * outY);
                sums += Avx512BW.MultiplyAddAdjacent(wideX[i] = a + inX - outX, wideY[i] = b + inY - outY);
            }

            (concordance, products, done) = (Vector512.Sum(signs), Vector512.Sum(sums), xs.Length & -32);
        }

        if (path != VectorPath.Scalar)
        {
            var (signs, sums) = (Vector<short>.Zero, Vector<int>.Zero);
            var narrowX = MemoryMarshal.Cast<short, Vector<short>>(xs[done..]);
            var narrowY = MemoryMarshal.Cast<short, Vector<short>>(ys[done..]);
            for (var i = 0; i < narrowX.Length; i++)
            {
                var (a, b) = (narrowX[i], narrowY[i]);
                var (inX, inY) = (Sign(a, newX, 1), Sign(b, newY, 1));
                var (outX, outY) = (Sign(a, oldX, reach), Sign(b, oldY, reach));
                signs += (inX * inY) - (outX * outY);
                Vector.Widen(narrowX[i] = a + inX - outX, out var lowX, out var highX);
                Vector.Widen(narrowY[i] = b + inY - outY, out var lowY, out var highY);
                sums += (lowX * lowY) + (highX * highY);
            }

            concordance += Vector.Sum(signs);
            products += Vector.Sum(sums);
            done += narrowX.Length * Vector<short>.Count;
        }

        for (var i = done; i < xs.Length; i++)
        {
            var (inX, inY) = (Sign(xs[i] - newX), Sign(ys[i] - newY));
            var (outX, outY) = (reach * Sign(xs[i] - oldX), reach * Sign(ys[i] - oldY));
            concordance += (inX * inY) - (outX * outY);
            products += (xs[i] += (short)(inX - outX)) * (ys[i] += (short)(inY - outY));
        }

        return (concordance, products);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<short> Sign(Vector512<short> scores, short pivot, short reach) =>
        Vector512.Clamp(scores - Vector512.Create(pivot), Vector512.Create((short)-reach), Vector512.Create(reach));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Sign(Vector<short> scores, short pivot, short reach) =>
        Vector.Clamp(scores - Vector.Create(pivot), Vector.Create((short)-reach), Vector.Create(reach));
}
