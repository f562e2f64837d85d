namespace DependenceMonitor.Estimation;

/// <summary>A copula fitted to a sample.</summary>
public sealed partial class CopulaFit
{
    /// <summary>Without the sample there are no standard errors. The default estimator is the pseudo-likelihood.</summary>
    internal CopulaFit(
        Copula copula,
        double? logLikelihood,
        int count,
        bool onBoundary,
        Estimator? estimator = null,
        RankedSample? sample = null)
    {
        (Copula, LogLikelihood, Count, OnBoundary, Sample) = (copula, logLikelihood, count, onBoundary, sample);
        Estimator = estimator ?? Estimator.PseudoLikelihood;
    }

    /// <summary>The fitted copula, with its rotation.</summary>
    public Copula Copula { get; }

    /// <summary>The method that made the fit.</summary>
    public Estimator Estimator { get; }

    /// <summary>The number of observations.</summary>
    public int Count { get; }

    /// <summary>Σ ln c over the sample. Null if the family has no density, or gives an observation none.</summary>
    public double? LogLikelihood { get; }

    /// <summary>Akaike's criterion; lower is better.</summary>
    public double? Aic => 2 * Copula.Parameters.Count - 2 * LogLikelihood;

    /// <summary>The Bayesian information criterion; lower is better.</summary>
    public double? Bic => Copula.Parameters.Count * Math.Log(Count) - 2 * LogLikelihood;

    /// <summary>True if a parameter stopped at a fitting bound: the sample asks for more than the family can give.</summary>
    public bool OnBoundary { get; }

    internal RankedSample? Sample { get; }

    internal double? Score(Criterion criterion) => criterion == Criterion.Bic ? Bic : Aic;
}
