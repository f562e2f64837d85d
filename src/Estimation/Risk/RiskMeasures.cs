namespace DependenceMonitor.Estimation;

/// <summary>The size of a bad outcome, as a loss: larger is worse.</summary>
/// <param name="ValueAtRisk">The loss that is exceeded with probability 1 − level.</param>
/// <param name="ExpectedShortfall">The mean loss over that worst share of outcomes.</param>
public readonly record struct RiskMeasures(double ValueAtRisk, double ExpectedShortfall);
