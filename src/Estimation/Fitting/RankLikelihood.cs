namespace DependenceMonitor.Estimation;

/// <summary>
/// The pseudo-log-likelihood of a sample through a family's kernel, which it keeps loaded for as long as it is used.
/// </summary>
internal sealed class RankLikelihood : IObjective
{
    private readonly FamilyKernel _kernel;
    private readonly Cells? _cells;
    private readonly int _exact;

    /// <summary>For a search. It has no <see cref="Terms(Theta, Span{double})"/>.</summary>
    public RankLikelihood(FamilyKernel kernel, CensoredRanks ranks, Rotation rotation)
        : this(kernel, ranks.ExactX, ranks.ExactY, ranks.Count, rotation, ranks.CondensedAt(rotation))
    {
    }

    /// <summary>Takes exact points as doubled ranks in a sample of a size, and cells already rotated.</summary>
    public RankLikelihood(
        FamilyKernel kernel, ReadOnlySpan<int> x, ReadOnlySpan<int> y, int size, Rotation rotation, Cells? cells)
    {
        (_kernel, _cells, _exact) = (kernel, cells, x.Length);
        kernel.Load(x, y, size, rotation);
        if (cells is not null)
        {
            kernel.LoadStrips(cells.Given, cells.Low, cells.High);
        }
    }

    public Theta Lower => _kernel.Lower;

    public Theta Upper => _kernel.Upper;

    /// <summary>The same for any family with a density, as a function of its parameters, for one thread.</summary>
    public static Func<double[], double> Of(CopulaFamily family, RankedSample sample, Rotation rotation = Rotation.None)
    {
        if (family.KernelFor(sample.Count) is null)
        {
            var general = new PairLikelihood(sample.Censored.Ranges(), rotation);
            return parameters => general.Of(family.Build(parameters));
        }

        // The thread's own kernel may be loaded with something else between two calls.
        var kernel = family.NewKernel!(Simd.Widest == VectorPath.Wide);
        var likelihood = new RankLikelihood(kernel, sample.Censored, rotation);
        return parameters => likelihood.ValueAt(kernel.FromParameters(parameters));
    }

    /// <summary>Each observation's term, in an order that depends on the sample alone.</summary>
    public static double[] Terms(Copula copula, RankedSample sample)
    {
        var (ranks, rotation) = (sample.Censored, copula.Rotation);
        if (copula.KernelFor(sample.Count, out var theta) is not { } kernel)
        {
            return new PairLikelihood(ranks.Ranges(), rotation).Terms(copula.Unrotated);
        }

        var terms = new double[sample.Count];
        new RankLikelihood(kernel, ranks.ExactX, ranks.ExactY, ranks.Count, rotation, ranks.Cells?.Rotated(rotation))
            .Terms(theta, terms);
        return terms;
    }

    /// <summary>Writes the terms of the exact observations, then those of the censored ones.</summary>
    public void Terms(Theta theta, Span<double> terms)
    {
        _kernel.LogDensities(theta)[.._exact].CopyTo(terms);
        _cells?.LogLikelihood(_kernel.LogChances(theta), terms[_exact..]);
    }

    public double ValueAt(Theta theta) => _kernel.Evaluate(theta).Value + (_cells is null ? 0 : OfCells(theta));

    public Taylor Evaluate(Theta theta) =>
        _cells is null ? _kernel.Evaluate(theta) : _kernel.Evaluate(theta) + _kernel.ByDifferences(OfCells, theta);

    private double OfCells(Theta theta) => _cells!.LogLikelihood(_kernel.LogChances(theta));
}
