namespace DependenceMonitor.Estimation;

/// <summary>The outcome of fitting every candidate to one sample.</summary>
/// <param name="Fits">The fits, best first.</param>
/// <param name="Failures">The candidates that could not be fitted.</param>
public sealed record Selection(IReadOnlyList<CopulaFit> Fits, IReadOnlyList<FitFailure> Failures);

/// <summary>A candidate that could not be fitted.</summary>
/// <param name="Family">Its family.</param>
/// <param name="Rotation">Its rotation.</param>
/// <param name="Reason">Why not, as a sentence.</param>
public sealed record FitFailure(CopulaFamily Family, Rotation Rotation, string Reason);
