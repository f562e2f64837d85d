namespace DependenceMonitor.Estimation;

/// <summary>The outcome of a goodness-of-fit test.</summary>
/// <param name="Test">The test's name.</param>
/// <param name="Statistic">The distance between the sample and the fitted copula.</param>
/// <param name="PValue">How often the fitted copula itself gives so large a distance; small values reject it.</param>
/// <param name="Replicates">The number of bootstrap samples behind the p-value.</param>
public sealed record TestResult(string Test, double Statistic, double PValue, int Replicates);
