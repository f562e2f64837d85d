namespace DependenceMonitor.Estimation;

/// <summary>Fits a selector's candidates to one pair's window, hop after hop. Not thread-safe.</summary>
internal sealed class WindowFitter(CopulaSelector selector)
{
    /// <summary>ln c at each point of a sample, for a copula that has a density.</summary>
    public static void LogDensities(Copula copula, RankedSample sample, Span<double> destination)
    {
        for (var i = 0; i < sample.Count; i++)
        {
            destination[i] = copula.LogDensity(sample.U[i], sample.V[i]);
        }
    }

    public IReadOnlyList<CopulaFit> Refit(RankedSample sample, (CopulaFamily Family, Rotation Rotation)? keep)
    {
        var fits = selector.Rank(sample).Fits.ToList();
        if (keep is var (family, rotation) && !fits.Exists(fit => (fit.Copula.Family, fit.Copula.Rotation) == keep))
        {
            fits.AddRange((selector with { Families = [family], Rotations = [rotation] }).Rank(sample).Fits);
        }

        return fits;
    }

    public void Write(BinaryWriter writer) => writer.Write(selector.Families.Count);

    public void Read(BinaryReader reader) => _ = reader.ReadInt32() + selector.Families.Count;
}
