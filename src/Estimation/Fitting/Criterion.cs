namespace DependenceMonitor.Estimation;

/// <summary>How a selection weighs likelihood against the number of parameters k.</summary>
public enum Criterion
{
    /// <summary>Akaike's criterion, 2k − 2 ln L.</summary>
    Aic,

    /// <summary>The Bayesian criterion, k ln n − 2 ln L, which is slower to accept another parameter.</summary>
    Bic,
}
