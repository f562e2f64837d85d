namespace DependenceMonitor.Estimation;

/// <summary>
/// How a series is freed of changes in its own volatility, which would otherwise pass for tail dependence. A filter
/// leaves the values exactly as they are for as long as it finds no such change.
/// </summary>
public enum VolatilityFilter
{
    /// <summary>Values are taken as they come.</summary>
    None,

    /// <summary>Exponentially weighted scales of several speeds, mixed by how well each has been predicting.</summary>
    Ewma,

    /// <summary>GARCH(1, 1), refitted on the window by Gaussian quasi-likelihood.</summary>
    Garch,
}
