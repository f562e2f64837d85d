namespace DependenceMonitor.Estimation;

public sealed partial class RankedSample
{
    private IndependenceDistances? _distances;

    /// <summary>Kendall's τ-b with an interval that assumes independent observations.</summary>
    public IntervalEstimate? KendallInterval
    {
        get
        {
            if (Kendall is not { } tau)
            {
                return null;
            }

            // On Fisher's scale the interval stays within ±1.
            var error = RankInfluence.KendallError(this);
            var centre = Math.Atanh(tau);
            var half = Math.Abs(tau) == 1 ? 0 : IntervalEstimate.Z * error / (1 - tau * tau);
            return new IntervalEstimate(tau, Math.Tanh(centre - half), Math.Tanh(centre + half));
        }
    }

    /// <summary>Schweizer and Wolff's σ = 12∬|C − uv|, which also sees dependence that is not monotone.</summary>
    public double? SchweizerWolff => Distances?.SchweizerWolff;

    /// <summary>Hoeffding's Φ = (90∬(C − uv)²)^½.</summary>
    public double? Hoeffding => Distances?.Hoeffding;

    /// <summary>Λ = 4 sup|C − uv|.</summary>
    public double? SupremumDistance => Distances?.Supremum;

    private IndependenceDistances? Distances =>
        HasConstantColumn ? null : _distances ??= IndependenceDistances.Of(DoubledRanksX, DoubledRanksY);

    /// <summary>
    /// The chance that y is in its most extreme share <paramref name="q"/> when x is, C(q, q)/q for the lower corner.
    /// This is a measure at a finite q, not a copula's limit <see cref="Copula.LowerTail"/>: independence gives q.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="q"/> is not in (0, 0.5].</exception>
    public IntervalEstimate? TailConcentration(Corner corner, double q = 0.1)
    {
        if (q is not (> 0 and <= 0.5))
        {
            throw new ArgumentOutOfRangeException(nameof(q), q, "A tail's share must be in (0, 0.5].");
        }

        return HasConstantColumn ? null : TailShare.Of(ColumnX, ColumnY, corner, q);
    }

    /// <summary>C_n(u, v): the share of pseudo-observations with U ≤ u and V ≤ v.</summary>
    public double EmpiricalCopula(double u, double v)
    {
        Copula.Probability(u);
        Copula.Probability(v);
        return Enumerable.Range(0, Count).Average(i => U[i] <= u && V[i] <= v ? 1.0 : 0);
    }

    /// <summary>K_n(t): the share of observations at which the empirical copula is at most t.</summary>
    public double EmpiricalKendallDistribution(double t)
    {
        Copula.Probability(t);
        return Dominated.Average(count => (double)count / Count <= t ? 1.0 : 0);
    }

    /// <summary>
    /// The Pickands function A(t) by the rank-based estimator of Capéraà, Fougères and Genest, corrected to be 1 at
    /// both ends and kept within its bounds. It describes the sample only if its copula is an extreme-value one.
    /// </summary>
    public double? Pickands(double t)
    {
        Copula.Probability(t);
        var logEstimate = Enumerable.Range(0, Count).Average(i =>
        {
            var (x, y) = (-Math.Log(U[i]), -Math.Log(V[i]));
            return (1 - t) * Math.Log(x) + t * Math.Log(y) - Math.Log(Math.Min(x / (1 - t), y / t));
        });
        return HasConstantColumn ? null : Math.Clamp(Math.Exp(logEstimate), Math.Max(t, 1 - t), 1);
    }
}
