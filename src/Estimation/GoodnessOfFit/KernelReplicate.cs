namespace DependenceMonitor.Estimation;

/// <summary>
/// A bootstrap replicate that a family's kernel draws, refits and measures. It is scratch space for one thread, and
/// holds the latest replicate, with its points in the order of x.
/// </summary>
internal sealed class KernelReplicate : IDiscrepancy
{
    [ThreadStatic]
    private static KernelReplicate? _current;

    private readonly UniformSorter _sorter = new();
    private int[] _orderX = [], _orderY = [], _positionsY = [], _ranksY = [], _counts = [];
    private RankRange[] _rangesY = [];
    private NullModel _model = null!;
    private FamilyKernel _kernel = null!;
    private Theta _theta;
    private PairDiscrepancy? _general;

    public static KernelReplicate Current => _current ??= new KernelReplicate();

    public EmpiricalGaps Empirical
    {
        get
        {
            var ranksY = ByX(_model.Y.Highest, ref _ranksY);
            if (_model.X.Groups.Length + _model.Y.Groups.Length > 0)
            {
                _kernel.Load(_model.X.Highest, ranksY, Size, Rotation.None);
            }

            // In a huge sample, the gaps that the statistic sums are little larger than the errors of a rough CDF.
            var dominated = _counts.AsSpan(0, Size);
            DominanceCounter.Count(_model.X.Highest, ranksY, _positionsY, dominated);
            return EmpiricalGaps.Of(_kernel.Cdf(_theta, rough: RoughWillDo && Size <= 10_000), dominated);
        }
    }

    public KendallDistance Kendall => General.Kendall;

    public ChiSquareDistance Rosenblatt => General.Rosenblatt;

    public ChiSquareDistance Mahalanobis => General.Mahalanobis;

    /// <summary>The replicate's ranks, as the unrotated family sees them.</summary>
    public RankedSample Sample => new(_model.X.Average, ByX(_model.Y.Average, ref _ranksY).ToArray());

    private int Size => _model.X.Count;

    // The replicates of a tiny sample repeat its ranks, and must then repeat its statistic.
    private bool RoughWillDo => Size >= 20;

    private PairDiscrepancy General => _general ??= new(_kernel.Family.Build(_kernel.ToParameters(_theta)), Sample);

    public KernelReplicate Draw(NullModel model, SeededRandom random)
    {
        (_model, _general, _kernel) = (model, null, model.Copula.KernelFor(model.X.Count, out _theta)!);
        _kernel.Draw(_theta, Size, random, out var u, out var v);
        _sorter.Order(u, Scratch.Take(ref _orderX, Size));
        _sorter.Order(v, Scratch.Take(ref _orderY, Size));
        Pair();

        // The last step is still taken, so a rough estimate is within a few thousandths of a standard error. With
        // cells a step costs ten times as much, and a few hundredths will do.
        var (likelihood, smallGain) = ((IObjective)_kernel, RoughWillDo ? 5e-3 : 1e-7);
        if (model.Ranges is var (x, y, tau) && _kernel.Family.Parameters.Count > 0)
        {
            likelihood = new RankLikelihood(_kernel, new CensoredRanks(x, ByX(y, ref _rangesY), tau), Rotation.None);
            smallGain = Size - Math.Max(model.X.Largest, model.Y.Largest) >= 200 ? 0.7 : smallGain;
        }
        else
        {
            _kernel.Load(model.X.Average, ByX(model.Y.Average, ref _ranksY), Size, Rotation.None);
        }

        // Without a refit the statistic tends to be larger, so a search that fails errs towards accepting the model.
        _theta = NewtonAscent.Maximise(likelihood, _theta, smallGain)?.At ?? _theta;
        return this;
    }

    /// <summary>From the two orders, the position in y of the point at each position in x.</summary>
    private void Pair()
    {
        Span<int> orderX = _orderX.AsSpan(0, Size), orderY = _orderY.AsSpan(0, Size);
        Span<int> byIndex = Scratch.Take(ref _counts, Size), positions = Scratch.Take(ref _positionsY, Size);
        for (var position = 0; position < orderY.Length; position++)
        {
            byIndex[orderY[position]] = position;
        }

        for (var position = 0; position < orderX.Length; position++)
        {
            positions[position] = byIndex[orderX[position]];
        }
    }

    /// <summary>Takes values by position in y into the order of x.</summary>
    private Span<T> ByX<T>(T[] byPositionInY, ref T[] buffer)
    {
        var values = Scratch.Take(ref buffer, Size);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = byPositionInY[_positionsY[i]];
        }

        return values;
    }
}
