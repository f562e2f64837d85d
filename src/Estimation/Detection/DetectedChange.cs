namespace DependenceMonitor.Estimation;

/// <summary>
/// A change in dependence. The samples are volatility-filtered, oldest first, and good to six digits.
/// </summary>
internal sealed record DetectedChange
{
    /// <summary>The corner whose tail dependence changed; null when concordance did.</summary>
    public required Corner? Corner { get; init; }

    /// <summary>Whether signed τ, or the dependence in the corner, went up.</summary>
    public required bool Increased { get; init; }

    /// <summary>The old regime's last observations.</summary>
    public required double[] BeforeX { get; init; }

    public required double[] BeforeY { get; init; }

    /// <summary>The observations since the change, up to the one that raised the alert.</summary>
    public required double[] SinceX { get; init; }

    public required double[] SinceY { get; init; }

    /// <summary>How many observations the new regime has had: 1 if it began with the latest.</summary>
    public int Age => SinceX.Length;
}
