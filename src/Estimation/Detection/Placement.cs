namespace DependenceMonitor.Estimation;

/// <summary>Where an observation fell on the <see cref="RankGrid"/>.</summary>
/// <param name="Cell">Its cell by rank within its band. This is what tells the tails apart.</param>
/// <param name="PooledCell">
/// The cell that questions about concordance use. A young regime has too few observations in a band for any rank to
/// be surprising, so there the distance is ranked among all bands; later this is <paramref name="Cell"/>.
/// </param>
internal readonly record struct Placement(byte Cell, byte PooledCell);
