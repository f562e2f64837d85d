using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Batch = System.Runtime.Intrinsics.Vector512<float>;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Replicates of the Cramér–von Mises statistic that need no draw, sort or refit: each observation's influence on the
/// gaps is given a random sign (Kojadinovic, Yan and Holmes, 2011). That suits any pattern of ties, since the gaps are
/// read only at the ends of the groups. It is scratch space for one thread, and serves the latest sample.
/// </summary>
internal sealed class MultiplierReplicates
{
    private const int Lanes = 16;

    // Beyond these, first order is not enough: a true Student family is then rejected in over 7% of tests at 5%.
    private const int SmallestSample = 200, FewestOutsideGroup = 40;
    private const double Strongest = 0.8;

    [ThreadStatic]
    private static MultiplierReplicates? _current;

    private readonly LaneBuffer<Batch> _signs = new(), _belowX = new(), _belowY = new(), _tree = new();
    private GapInfluence _influence = null!;
    private SeededRandom _random = null!;
    private Batch _statistics;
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

    private static Span<Batch> Take(LaneBuffer<Batch> buffer, int count) => buffer.Resize(count * Lanes / 2);

    private double Next()
    {
        if (_taken % Lanes == 0)
        {
            var (first, second) = DrawSigns();
            _statistics = SumSquaredGaps(first, second);
        }

        return _statistics[_taken++ % Lanes];
    }

    /// <summary>Draws centred signs with their running totals, and returns how far they move the parameters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Batch First, Batch Second) DrawSigns()
    {
        var points = _influence.Points;
        Span<Batch> signs = Take(_signs, points.Length);
        Span<Batch> belowX = Take(_belowX, points.Length + 1);
        Span<Batch> belowY = Take(_belowY, points.Length + 1);
        Batch total = default, first = default, second = default;
        var (bits, one) = (0UL, Batch.One.AsInt32());
        var masks = Vector512.Create(1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
        for (var i = 0; i < signs.Length; i++)
        {
            bits = i % 4 == 0 ? _random.NextUInt64() : bits >> Lanes;
            var isDown = Vector512.Equals(Vector512.Create((int)bits) & masks, masks);
            total += signs[i] = (one | isDown << 31).AsSingle();
        }

        var mean = total / signs.Length;
        belowX[0] = belowY[0] = total = default;
        for (var i = 0; i < signs.Length; i++)
        {
            ref readonly var point = ref points[i];
            var sign = belowY[point.PositionY + 1] = signs[i] -= mean;
            belowX[i + 1] = total += sign;
            first += sign * point.FirstScore;
            second += sign * point.SecondScore;
        }

        total = default;
        foreach (ref var below in belowY)
        {
            below = total += below;
        }

        Span<float> moves = stackalloc float[2 * Lanes];
        for (var lane = 0; lane < Lanes; lane++)
        {
            var move = _influence.Move(first[lane], second[lane]);
            (moves[lane], moves[Lanes + lane]) = ((float)move.First, (float)move.Second);
        }

        return (Vector512.Create<float>(moves), Vector512.Create<float>(moves[Lanes..]));
    }

    /// <summary>A Fenwick tree over y gives the total of the signs that each point dominates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Batch SumSquaredGaps(Batch first, Batch second)
    {
        var points = _influence.Points;
        Span<Batch> signs = _signs.Vectors, belowX = _belowX.Vectors, belowY = _belowY.Vectors;
        var (squares, entered) = (Batch.Zero, 0);
        var tree = Take(_tree, points.Length + 1);
        tree.Clear();
        for (var i = 0; i < points.Length; i++)
        {
            ref readonly var point = ref points[i];
            for (; entered < point.EndX; entered++)
            {
                var sign = signs[entered];
                for (var node = points[entered].PositionY + 1; (uint)node < tree.Length; node += node & -node)
                {
                    tree[node] += sign;
                }
            }

            var gap = Vector512.Create(point.Bias) - signs[i] * point.Own - belowX[point.EndX] * point.AlongU
                - belowY[point.EndY] * point.AlongV - first * point.AlongFirst - second * point.AlongSecond;
            for (var node = point.EndY; node > 0; node &= node - 1)
            {
                gap += tree[node];
            }

            squares += gap * gap;
        }

        return squares / ((float)points.Length * points.Length);
    }
}
