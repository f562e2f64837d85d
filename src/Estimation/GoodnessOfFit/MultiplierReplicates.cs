using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Batch = System.Runtime.Intrinsics.Vector512<float>;
using Signs = System.Runtime.Intrinsics.Vector512<short>;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Replicates of the Cramér–von Mises statistic that need no draw, sort or refit: each observation's influence on the
/// gaps is given a random sign (Kojadinovic, Yan and Holmes, 2011). That suits any pattern of ties, since the gaps are
/// read only at the ends of the groups. It is scratch space for one thread, and serves the latest sample.
/// </summary>
internal sealed class MultiplierReplicates
{
    // Totals of signs are small whole numbers, so a vector holds twice as many of them as a batch of floats does.
    private const int Lanes = 32, BatchLanes = Lanes / 2;

    // Beyond these, first order is not enough: a true Student family is then rejected in over 7% of tests at 5%.
    private const int SmallestSample = 200, FewestOutsideGroup = 40;
    private const double Strongest = 0.8;

    [ThreadStatic]
    private static MultiplierReplicates? _current;

    private readonly LaneBuffer<Signs> _signs = new(), _belowY = new(), _tree = new();
    private readonly float[] _statistics = new float[Lanes];
    private GapInfluence _influence = null!;
    private SeededRandom _random = null!;
    private int _taken;

    public static bool Serve(GoodnessOfFit test, CopulaFit fit, RankedSample sample) =>
        test == GoodnessOfFit.EmpiricalCramerVonMises && fit.Estimator is PseudoLikelihoodEstimator && !sample.HasCaps
        && sample.Count >= SmallestSample && Math.Abs(sample.Kendall ?? 0) <= Strongest
        && sample.OutsideLargestGroup >= FewestOutsideGroup && fit.Copula.KernelFor(sample.Count, out _) is not null;

    /// <summary>The replicates of a fit that they <see cref="Serve"/>. The ranks give the seed.</summary>
    public static Func<double> Of(Copula copula, RankedSample sample)
    {
        var (current, seed) = (_current ??= new(), 0L);
        foreach (var rank in sample.DoubledRanksX)
        {
            seed = seed * 1_000_003 + rank;
        }

        current._influence = new(copula, sample, spare: current._influence?.Points);
        (current._random, current._taken) = (new(seed), 0);
        return current.Next;
    }

    private static Span<Signs> Take(LaneBuffer<Signs> buffer, int count) => buffer.Resize(count * Lanes / 4);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Batch Half(Signs totals, bool isOdd) =>
        Vector512.ConvertToSingle((isOdd ? totals.AsInt32() : totals.AsInt32() << 16) >> 16);

    private double Next()
    {
        if (_taken % Lanes == 0)
        {
            DrawSigns();
            SumSquaredGaps(MovesOf(isOdd: false), MovesOf(isOdd: true));
        }

        return _statistics[_taken++ % Lanes];
    }

    /// <summary>Draws the signs, with their running totals in the order of y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawSigns()
    {
        var points = _influence.Points;
        Span<Signs> signs = Take(_signs, points.Length), belowY = Take(_belowY, points.Length + 1);
        var masks = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        var (bits, total, ownBits) = (0UL, belowY[0] = default, (masks | masks << 16).AsInt16());
        for (var i = 0; i < signs.Length; i++)
        {
            bits = i % 2 == 0 ? _random.NextUInt64() : bits >> Lanes;
            var isDown = Vector512.Equals(Vector512.Create((int)bits).AsInt16() & ownBits, ownBits);
            belowY[points[i].PositionY + 1] = signs[i] = isDown | Signs.One;
        }

        foreach (ref var below in belowY)
        {
            below = total += below;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Moves MovesOf(bool isOdd)
    {
        var (points, first, second) = (_influence.Points, Batch.Zero, Batch.Zero);
        var mean = Half(_belowY.Vectors[^1], isOdd) / points.Length;
        var signs = _signs.Vectors;
        for (var i = 0; i < points.Length; i++)
        {
            var sign = Half(signs[i], isOdd) - mean;
            first += sign * points[i].FirstScore;
            second += sign * points[i].SecondScore;
        }

        Span<float> steps = stackalloc float[Lanes];
        for (var lane = 0; lane < BatchLanes; lane++)
        {
            var move = _influence.Move(first[lane], second[lane]);
            (steps[lane], steps[BatchLanes + lane]) = ((float)move.First, (float)move.Second);
        }

        return new(mean, Vector512.Create<float>(steps), Vector512.Create<float>(steps[BatchLanes..]));
    }

    /// <summary>A Fenwick tree over y gives the total of the signs that each point dominates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumSquaredGaps(in Moves even, in Moves odd)
    {
        var points = _influence.Points;
        Span<Signs> signs = _signs.Vectors, belowY = _belowY.Vectors, tree = Take(_tree, points.Length + 1);
        var (ofEven, ofOdd, belowX, entered) = (Batch.Zero, Batch.Zero, Signs.Zero, 0);
        tree.Clear();
        for (var i = 0; i < points.Length; i++)
        {
            ref readonly var point = ref points[i];
            for (; entered < point.EndX; entered++)
            {
                var sign = signs[entered];
                belowX += sign;
                for (var node = points[entered].PositionY + 1; (uint)node < tree.Length; node += node & -node)
                {
                    tree[node] += sign;
                }
            }

            var dominated = Signs.Zero;
            for (var node = point.EndY; node > 0; node &= node - 1)
            {
                dominated += tree[node];
            }

            ofEven += SquaredGap(point, even, signs[i], belowX, belowY[point.EndY], dominated, isOdd: false);
            ofOdd += SquaredGap(point, odd, signs[i], belowX, belowY[point.EndY], dominated, isOdd: true);
        }

        (ofEven / ((float)points.Length * points.Length)).CopyTo(_statistics);
        (ofOdd / ((float)points.Length * points.Length)).CopyTo(_statistics, BatchLanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Batch SquaredGap(
        in GapInfluence.Point point, in Moves moves, Signs own, Signs belowX, Signs belowY, Signs dominated, bool isOdd)
    {
        var gap = Vector512.Create(point.Bias) + Half(dominated, isOdd) - Half(own, isOdd) * point.Own
            - Half(belowX, isOdd) * point.AlongU - Half(belowY, isOdd) * point.AlongV
            - moves.Mean * point.AlongMean - moves.First * point.AlongFirst - moves.Second * point.AlongSecond;
        return gap * gap;
    }

    /// <summary>The mean of the signs, and how far they move the parameters once it is taken off them.</summary>
    private readonly record struct Moves(Batch Mean, Batch First, Batch Second);
}
