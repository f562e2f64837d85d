namespace DependenceMonitor.Estimation;

/// <summary>
/// Fits a selector's candidates to one pair's window, hop after hop. The default families are fitted by vector kernels
/// that start from the last optimum, and anything else by the selector itself. Not thread-safe.
/// </summary>
internal sealed class WindowFitter(CopulaSelector selector)
{
    private const double SmallGain = 1e-6;

    // A likelihood can have several peaks in a smaller sample, or where ties take more of the ranks' variance.
    private const int SmallSample = 200;
    private const double HeavyTies = 0.05;

    private WarmStart[] _warm = [];

    /// <summary>ln c at each point of a sample, for a copula that has a density.</summary>
    public static void LogDensities(Copula copula, RankedSample sample, Span<double> destination)
    {
        if (KernelSet.Current.Find(copula, sample.Count, out var theta) is { } kernel)
        {
            kernel.Load(sample.DoubledRanksX, sample.DoubledRanksY, copula.Rotation);
            kernel.LogDensities(theta)[..sample.Count].CopyTo(destination);
            return;
        }

        for (var i = 0; i < sample.Count; i++)
        {
            destination[i] = copula.LogDensity(sample.U[i], sample.V[i]);
        }
    }

    /// <summary>
    /// The fits as <see cref="CopulaSelector.Rank"/> orders them, without standard errors. There are none for a
    /// constant series.
    /// </summary>
    /// <param name="sample">The window.</param>
    /// <param name="keep">A candidate to fit even if the sign of τ rules it out.</param>
    public IReadOnlyList<CopulaFit> Refit(RankedSample sample, (CopulaFamily Family, Rotation Rotation)? keep)
    {
        if (sample.Count < Estimator.FewestObservations || sample.Kendall is not { } tau)
        {
            return [];
        }

        var candidates = selector.Candidates(sample).ToList();
        if (keep is { Family.HasDensity: true } kept && !candidates.Contains(kept))
        {
            candidates.Add(kept);
        }

        var (fits, warm) = (new List<CopulaFit>(candidates.Count + 1), new List<WarmStart>(candidates.Count));
        var onePeak = sample.Count >= SmallSample && !HasHeavyTies(sample.DoubledRanksX)
            && !HasHeavyTies(sample.DoubledRanksY);
        foreach (var (family, rotation) in candidates)
        {
            if (KernelFor(family, sample, rotation) is { } kernel
                && Maximise(kernel, rotation, tau, onePeak) is var (theta, logLikelihood))
            {
                warm.Add(new WarmStart(family, rotation, theta));
                Insert(fits, ToFit(family.Build(kernel.ToParameters(theta)).Rotate(rotation), logLikelihood, sample));
            }
            else if ((selector with { Families = [family], Rotations = [rotation] }).Rank(sample).Fits is [var fit])
            {
                Insert(fits, fit);
            }
        }

        if (selector.Families.Count > 1 && selector.PerfectFit(sample) is { } limit)
        {
            fits.RemoveAll(fit => fit.Copula.Family == limit.Copula.Family);
            fits.Insert(0, limit);
        }

        _warm = [.. warm];
        return fits;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)_warm.Length);
        foreach (var (family, rotation, theta) in _warm)
        {
            writer.Write(family.Name);
            writer.Write((short)rotation);
            writer.Write(theta.First);
            writer.Write(theta.Second);
        }
    }

    /// <exception cref="InvalidDataException">The bytes are not a fitter's state.</exception>
    public void Read(BinaryReader reader)
    {
        _warm = new WarmStart[reader.ReadByte()];
        foreach (ref var start in _warm.AsSpan())
        {
            start = new WarmStart(
                CopulaFamily.Find(reader.ReadString()) ?? throw new InvalidDataException("A fit's family is unknown."),
                (Rotation)reader.ReadInt16(),
                new Theta(reader.ReadDouble(), reader.ReadDouble()));
        }
    }

    private static bool HasHeavyTies(int[] doubledRanks)
    {
        var (n, squares) = ((long)doubledRanks.Length, 0L);
        foreach (var rank in doubledRanks)
        {
            squares += (rank - n - 1) * (rank - n - 1);
        }

        return 3 * squares < (1 - HeavyTies) * (n * n * n - n);
    }

    private static CopulaFit ToFit(Copula copula, double logLikelihood, RankedSample sample)
    {
        var onBoundary = false;
        for (var i = 0; i < copula.Parameters.Count; i++)
        {
            var (value, range) = (copula.Parameters[i], copula.Family.Parameters[i]);
            onBoundary |= value <= range.FitMinimum || value >= range.FitMaximum;
        }

        return new CopulaFit(copula, logLikelihood, sample.Count, onBoundary);
    }

    /// <summary>The family's kernel with the sample loaded, if there is one for the selector's method.</summary>
    private FamilyKernel? KernelFor(CopulaFamily family, RankedSample sample, Rotation rotation)
    {
        var kernel = selector.Estimator == Estimator.PseudoLikelihood
            ? KernelSet.Current.Find(family, sample.Count)
            : null;
        kernel?.Load(sample.DoubledRanksX, sample.DoubledRanksY, rotation);
        return kernel;
    }

    private (Theta At, double Value)? Maximise(FamilyKernel kernel, Rotation rotation, double tau, bool onePeak)
    {
        tau = Math.Clamp(rotation.Sign() * tau, -0.99, 0.99);
        if (!onePeak)
        {
            // A warm start could stay on a peak that is no longer the highest.
            return kernel.OtherStarts(tau).Prepend(kernel.Start(tau))
                .Select(start => NewtonAscent.Maximise(kernel, start, SmallGain))
                .MaxBy(found => found?.Value);
        }

        foreach (var warm in _warm)
        {
            if (warm.Family == kernel.Family && warm.Rotation == rotation)
            {
                return NewtonAscent.Maximise(kernel, warm.Theta, SmallGain);
            }
        }

        return NewtonAscent.Maximise(kernel, kernel.Start(tau), SmallGain);
    }

    /// <summary>Keeps the list best first, with equal scores in the order of the candidates.</summary>
    private void Insert(List<CopulaFit> fits, CopulaFit fit)
    {
        var place = fits.Count;
        while (place > 0 && Score(fits[place - 1]) > Score(fit))
        {
            place--;
        }

        fits.Insert(place, fit);
    }

    private double Score(CopulaFit fit) => fit.Score(selector.Criterion) ?? double.PositiveInfinity;

    private readonly record struct WarmStart(CopulaFamily Family, Rotation Rotation, Theta Theta);
}
