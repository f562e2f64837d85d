using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>How a bootstrap replicate is fitted again.</summary>
internal enum Refit
{
    /// <summary>By pseudo-likelihood on average ranks.</summary>
    Likelihood,

    /// <summary>By the least Cramér–von Mises distance; see <see cref="DistanceObjective"/>.</summary>
    Distance,
}

/// <summary>
/// The distances between the empirical and a fitted copula, on a sample or on a bootstrap replicate, for the families
/// that have a kernel. Copulas are unrotated. It owns its scratch space, so it belongs to one thread.
/// </summary>
internal sealed class KernelBootstrap(KernelSet kernels)
{
    [ThreadStatic]
    private static KernelBootstrap? _current;

    private readonly UniformSorter _sorter = new();
    private readonly DominanceCounter _counter = new();
    private readonly DistanceObjective _objective = new();
    private int[] _orderX = [];
    private int[] _orderY = [];
    private int[] _positionsY = [];
    private int[] _ranksY = [];
    private int[] _counts = [];
    private int _size;

    public static KernelBootstrap Current => _current ??= new KernelBootstrap(KernelSet.Current);

    // The replicates of a tiny sample repeat its ranks, and must then repeat its statistic.
    private bool RoughFitWillDo => _size >= 20;

    // In a huge sample, the gaps that the statistic sums are little larger than the errors of a rough CDF.
    private bool RoughStatisticWillDo => RoughFitWillDo && _size <= 10_000;

    // The last step is still taken, so a rough estimate is within a few thousandths of a standard error.
    private double SmallGain => RoughFitWillDo ? 5e-3 : 1e-7;

    /// <summary>Whether <see cref="Statistic"/> and <see cref="Replicate"/> take this test and copula.</summary>
    public bool Covers(GoodnessOfFit test, Copula copula, int count) =>
        (test == GoodnessOfFit.EmpiricalCramerVonMises || test == GoodnessOfFit.EmpiricalKolmogorovSmirnov)
        && kernels.Find(copula, count, out _) is not null;

    /// <summary>The statistic of a sample and a copula, given the sample's ties.</summary>
    public double Statistic(GoodnessOfFit test, Copula copula, RankedSample sample, TiePattern x, TiePattern y)
    {
        var kernel = kernels.Find(copula, sample.Count, out var theta)!;
        Take(sample, x, y);
        kernel.Load(x.Highest, RanksY(y.Highest));
        return Distance(test, kernel.Cdf(theta, rough: false), Dominated(x));
    }

    /// <summary>The member of a family that is closest to a sample's empirical copula.</summary>
    public Copula Closest(CopulaFamily family, RankedSample sample, TiePattern x, TiePattern y)
    {
        var kernel = kernels.Find(family, sample.Count)!;
        Take(sample, x, y);
        var start = kernel.Start(Math.Clamp(sample.Kendall ?? 0, -0.9, 0.9)).Clamp(kernel.Lower, kernel.Upper);
        return family.Build(kernel.ToParameters(Fit(kernel, start, x, y, Refit.Distance)));
    }

    /// <summary>
    /// Draws a sample from a copula, gives it these ties, refits it, and returns its statistic. Allocates nothing.
    /// </summary>
    public double Replicate(
        GoodnessOfFit test, Copula copula, TiePattern x, TiePattern y, SeededRandom random, Refit refit = default)
    {
        var kernel = Draw(copula, x.Average.Length, random, out var theta);
        theta = Fit(kernel, theta, x, y, refit);
        if (refit == Refit.Likelihood && (x.HasTies || y.HasTies))
        {
            kernel.Load(x.Highest, RanksY(y.Highest));
        }

        var dominated = refit == Refit.Distance ? _counts.AsSpan(0, _size) : Dominated(x);
        return Distance(test, kernel.Cdf(theta, RoughStatisticWillDo), dominated);
    }

    /// <summary>The same replicate and its refitted copula, for a statistic that has no kernel.</summary>
    public (Copula Copula, RankedSample Sample) Refitted(
        Copula copula, TiePattern x, TiePattern y, SeededRandom random, Refit refit = default)
    {
        var kernel = Draw(copula, x.Average.Length, random, out var theta);
        var refitted = copula.Family.Build(kernel.ToParameters(Fit(kernel, theta, x, y, refit)));
        return (refitted, new RankedSample(x.Average, RanksY(y.Average).ToArray()));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Distance(GoodnessOfFit test, ReadOnlySpan<double> fitted, ReadOnlySpan<int> dominated)
    {
        var (share, squares, largest) = (1.0 / dominated.Length, 0.0, 0.0);
        for (var i = 0; i < dominated.Length; i++)
        {
            var gap = dominated[i] * share - fitted[i];
            squares += gap * gap;
            largest = double.MaxNative(largest, gap * gap);
        }

        return test == GoodnessOfFit.EmpiricalCramerVonMises ? squares : Math.Sqrt(dominated.Length * largest);
    }

    private void Take(RankedSample sample, TiePattern x, TiePattern y)
    {
        _size = sample.Count;
        Order(sample.DoubledRanksX, x, Scratch.Take(ref _orderX, _size));
        Order(sample.DoubledRanksY, y, Scratch.Take(ref _orderY, _size));
        Pair();
    }

    private FamilyKernel Draw(Copula copula, int count, SeededRandom random, out Theta theta)
    {
        _size = count;
        var kernel = kernels.Find(copula, count, out theta)!;
        kernel.Draw(theta, count, random, out var u, out var v);
        _sorter.Order(u, Scratch.Take(ref _orderX, count));
        _sorter.Order(v, Scratch.Take(ref _orderY, count));
        Pair();
        return kernel;
    }

    /// <summary>
    /// Loads the paired points and fits them. Without a refit the statistic tends to be larger, so a replicate whose
    /// search fails errs towards accepting the model.
    /// </summary>
    private Theta Fit(FamilyKernel kernel, Theta start, TiePattern x, TiePattern y, Refit refit)
    {
        var byDistance = refit == Refit.Distance;
        kernel.Load(byDistance ? x.Highest : x.Average, RanksY(byDistance ? y.Highest : y.Average));
        IObjective objective = byDistance ? _objective.For(kernel, Dominated(x), RoughFitWillDo) : kernel;
        return NewtonAscent.Maximise(objective, start, SmallGain)?.At ?? start;
    }

    /// <summary>The indices by ascending rank. A group's positions end at its highest rank.</summary>
    private void Order(ReadOnlySpan<int> doubledRanks, TiePattern ties, Span<int> order)
    {
        var placed = Scratch.Take(ref _counts, _size);
        placed.Clear();
        for (var i = 0; i < order.Length; i++)
        {
            var middle = (doubledRanks[i] >> 1) - 1;
            order[(ties.Highest[middle] >> 1) - ++placed[middle]] = i;
        }
    }

    /// <summary>From the two orders, the position in y of the point at each position in x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pair()
    {
        Span<int> orderX = _orderX.AsSpan(0, _size), orderY = _orderY.AsSpan(0, _size);
        Span<int> byIndex = Scratch.Take(ref _counts, _size), positions = Scratch.Take(ref _positionsY, _size);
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
        Span<int> ranks = Scratch.Take(ref _ranksY, _size), positions = _positionsY;
        for (var i = 0; i < ranks.Length; i++)
        {
            ranks[i] = byPosition[positions[i]];
        }

        return ranks;
    }

    /// <summary>n times the empirical copula at each point. The last ranks of y must have been the highest.</summary>
    private Span<int> Dominated(TiePattern x)
    {
        var counts = _counts.AsSpan(0, _size);
        _counter.Count(x.Highest, _ranksY, _positionsY, counts);
        return counts;
    }
}
