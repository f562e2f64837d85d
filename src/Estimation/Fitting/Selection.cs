namespace DependenceMonitor.Estimation;

/// <summary>The outcome of fitting every candidate to one sample.</summary>
/// <param name="Fits">The fits, best first.</param>
/// <param name="Failures">The candidates that could not be fitted.</param>
public sealed record Selection(IReadOnlyList<CopulaFit> Fits, IReadOnlyList<FitFailure> Failures);
