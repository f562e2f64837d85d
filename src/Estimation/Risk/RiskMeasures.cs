namespace DependenceMonitor.Estimation;

/// <summary>Which end of a distribution is the loss.</summary>
public enum LossTail
{
    /// <summary>Low values are losses, as with returns. The loss is minus the sum.</summary>
    Lower,

    /// <summary>High values are losses, as with claims. The loss is the sum.</summary>
    Upper,
}

/// <summary>The size of a bad outcome, as a loss: larger is worse.</summary>
/// <param name="ValueAtRisk">The loss that is exceeded with probability 1 − level.</param>
/// <param name="ExpectedShortfall">The mean loss over that worst share of outcomes.</param>
public readonly record struct RiskMeasures(double ValueAtRisk, double ExpectedShortfall);
