using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>
/// The distances between the empirical and a fitted copula, on a sample or on a bootstrap replicate, for the families
/// that have a kernel. It owns its scratch space, so it belongs to one thread.
/// </summary>
internal sealed class KernelBootstrap(KernelSet kernels)
{
    // The last step is still taken, so a replicate's estimate is within about a thousandth of a standard error.
    private const double SmallGain = 5e-3;

    // Below this size replicates repeat each other's ranks, so they are worked out as precisely as the sample.
    private const int SmallSample = 20;

    [ThreadStatic]
    private static KernelBootstrap? _current;

    private readonly UniformSorter _sorter = new();
    private readonly DominanceCounter _counter = new();
    private int[] _orderX = [];
    private int[] _orderY = [];
    private int[] _positionsY = [];
    private int[] _ranksY = [];
    private int[] _counts = [];

    public static KernelBootstrap Current => _current ??= new KernelBootstrap(KernelSet.Current);

    /// <summary>Whether the other members take this test and copula.</summary>
    public bool Covers(GoodnessOfFit test, Copula copula, int count) =>
        (test == GoodnessOfFit.EmpiricalCramerVonMises || test == GoodnessOfFit.EmpiricalKolmogorovSmirnov)
        && kernels.Find(copula, count, out _) is not null;

    /// <summary>The statistic of a sample and an unrotated copula, given the sample's ties.</summary>
    public double Statistic(GoodnessOfFit test, Copula copula, RankedSample sample, TiePattern x, TiePattern y)
    {
        var kernel = kernels.Find(copula, sample.Count, out var theta)!;
        Order(sample.DoubledRanksX, x, Scratch.Take(ref _orderX, sample.Count));
        Order(sample.DoubledRanksY, y, Scratch.Take(ref _orderY, sample.Count));
        Pair(sample.Count);
        kernel.Load(x.Highest, RanksY(y.Highest));
        return Distance(test, kernel.Cdf(theta, rough: false), x);
    }

    /// <summary>
    /// Draws a sample from an unrotated copula, gives it these ties, refits it by pseudo-likelihood, and returns its
    /// statistic. Allocates nothing.
    /// </summary>
    public double Replicate(GoodnessOfFit test, Copula copula, TiePattern x, TiePattern y, SeededRandom random)
    {
        var (kernel, theta) = DrawAndRefit(copula, x, y, random);
        if (x.HasTies || y.HasTies)
        {
            kernel.Load(x.Highest, RanksY(y.Highest));
        }

        return Distance(test, kernel.Cdf(theta, rough: x.Average.Length >= SmallSample), x);
    }

    /// <summary>The same replicate and its refitted copula, for a statistic that has no kernel.</summary>
    public (Copula Copula, RankedSample Sample) Refitted(Copula copula, TiePattern x, TiePattern y, SeededRandom random)
    {
        var (kernel, theta) = DrawAndRefit(copula, x, y, random);
        var drawn = new RankedSample(x.Average, _ranksY[..x.Average.Length]);
        return (copula.Family.Build(kernel.ToParameters(theta)), drawn);
    }

    private (FamilyKernel Kernel, Theta Theta) DrawAndRefit(
        Copula copula, TiePattern x, TiePattern y, SeededRandom random)
    {
        var count = x.Average.Length;
        var kernel = kernels.Find(copula, count, out var theta)!;
        kernel.Draw(theta, count, random, out var u, out var v);
        _sorter.Order(u, Scratch.Take(ref _orderX, count));
        _sorter.Order(v, Scratch.Take(ref _orderY, count));
        Pair(count);
        kernel.Load(x.Average, RanksY(y.Average));

        // Without a refit the statistic tends to be larger, so a search that fails errs towards accepting the model.
        var found = NewtonAscent.Maximise(kernel, theta, count < SmallSample ? 1e-9 : SmallGain);
        return (kernel, found?.At ?? theta);
    }

    /// <summary>The indices by ascending rank. A group's positions end at its highest rank.</summary>
    private void Order(ReadOnlySpan<int> doubledRanks, TiePattern ties, Span<int> order)
    {
        var placed = Scratch.Take(ref _counts, order.Length);
        placed.Clear();
        for (var i = 0; i < order.Length; i++)
        {
            var middle = (doubledRanks[i] >> 1) - 1;
            order[(ties.Highest[middle] >> 1) - ++placed[middle]] = i;
        }
    }

    /// <summary>From the two orders, the position in y of the point at each position in x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pair(int count)
    {
        Span<int> orderX = _orderX.AsSpan(0, count), orderY = _orderY.AsSpan(0, count);
        Span<int> byIndex = Scratch.Take(ref _counts, count), positions = Scratch.Take(ref _positionsY, count);
        for (var position = 0; position < orderY.Length; position++)
        {
            byIndex[orderY[position]] = position;
        }

        for (var position = 0; position < orderX.Length; position++)
        {
            positions[position] = byIndex[orderX[position]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<int> RanksY(ReadOnlySpan<int> byPosition)
    {
        Span<int> ranks = Scratch.Take(ref _ranksY, byPosition.Length), positions = _positionsY;
        for (var i = 0; i < ranks.Length; i++)
        {
            ranks[i] = byPosition[positions[i]];
        }

        return ranks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Distance(GoodnessOfFit test, ReadOnlySpan<double> fitted, TiePattern x)
    {
        var counts = _counts.AsSpan(0, x.Highest.Length);
        _counter.Count(x.Highest, _ranksY, _positionsY, counts);
        var (share, squares, largest) = (1.0 / counts.Length, 0.0, 0.0);
        for (var i = 0; i < counts.Length; i++)
        {
            var gap = counts[i] * share - fitted[i];
            squares += gap * gap;
            largest = double.MaxNative(largest, gap * gap);
        }

        return test == GoodnessOfFit.EmpiricalCramerVonMises ? squares : Math.Sqrt(counts.Length * largest);
    }
}
