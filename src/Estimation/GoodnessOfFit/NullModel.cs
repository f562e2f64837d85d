namespace DependenceMonitor.Estimation;

/// <summary>
/// What the replicates of a pair's test come from: a fit, which says how to draw and how to refit, and the ties and
/// caps that each replicate is given. Safe for use from several threads.
/// </summary>
internal sealed class NullModel
{
    private readonly CopulaFit _fit;

    public NullModel(CopulaFit fit, TiePattern x, TiePattern y)
    {
        (_fit, X, Y) = (fit, x, y);
        HasKernel = fit.Estimator is PseudoLikelihoodEstimator or BayesEstimator && (x.Capped ?? y.Capped) is null
            && fit.Copula.KernelFor(x.Count, out _) is not null;
        if (HasKernel)
        {
            (X, Y) = (x.Flipped(Copula.Rotation.FlipsU()), y.Flipped(Copula.Rotation.FlipsV()));
            var tau = x.Groups.Length + y.Groups.Length > 0 ? Copula.Kendall : 0;
            Ranges = (X.Ranges(tau) ?? Y.Ranges(tau)) is null
                ? null
                : (X.RangesOrPoints(tau), Y.RangesOrPoints(tau), tau);
        }
    }

    public Copula Copula => _fit.Copula;

    /// <summary>Whether <see cref="KernelReplicate"/> makes the replicates. The ties are then reflected.</summary>
    public bool HasKernel { get; }

    public TiePattern X { get; }

    public TiePattern Y { get; }

    /// <summary>For a kernel: where each position of the sorted values lies, if any is an interval.</summary>
    public (RankRange[] X, RankRange[] Y, double Tau)? Ranges { get; }

    public static NullModel Of(CopulaFit fit, RankedSample sample) =>
        new(fit, sample.ColumnX.Ties, sample.ColumnY.Ties);

    /// <summary>Measures a sample as its replicates are, which for a Bayesian fit is at the posterior's mode.</summary>
    public static PairDiscrepancy Measure(CopulaFit fit, RankedSample sample) =>
        new(fit.Estimator is BayesEstimator ? fit.Estimator.Refit(fit, sample) : fit.Copula, sample);

    /// <summary>Draws a replicate and fits it again. The result lasts until the thread's next replicate.</summary>
    public IDiscrepancy Replicate(SeededRandom random)
    {
        if (HasKernel)
        {
            return KernelReplicate.Current.Draw(this, random);
        }

        var replicate = Draw(random);
        return new PairDiscrepancy(_fit.Estimator.Refit(_fit, replicate), replicate);
    }

    /// <summary>A replicate, for a model without a kernel.</summary>
    public RankedSample Draw(SeededRandom random)
    {
        var (u, v) = Copula.Sample(X.Count, random);
        return new RankedSample(
            RankedColumn.Like(X, u, random, _fit.Joint?.X), RankedColumn.Like(Y, v, random, _fit.Joint?.Y));
    }
}
