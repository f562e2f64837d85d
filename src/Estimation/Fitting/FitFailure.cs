namespace DependenceMonitor.Estimation;

/// <summary>A candidate that could not be fitted.</summary>
/// <param name="Family">Its family.</param>
/// <param name="Rotation">Its rotation.</param>
/// <param name="Reason">Why not, as a sentence.</param>
public sealed record FitFailure(CopulaFamily Family, Rotation Rotation, string Reason);
