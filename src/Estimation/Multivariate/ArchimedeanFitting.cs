namespace DependenceMonitor.Estimation;

/// <summary>Fits the one or two parameters of an Archimedean family in any dimension.</summary>
internal static class ArchimedeanFitting
{
    public static double[] ByLikelihood(CopulaFamily family, UnitRange[][] columns, IReadOnlyList<double>? start) =>
        Minimize(family, columns.Length, copula => -copula.LogTerms(columns).Sum(), start, start is null ? 1e-7 : 1e-3);

    /// <summary>Matches M_k = E[C(U)^k] for k up to the number of parameters (Brahimi and Necir, 2012).</summary>
    public static double[] ByMoments(CopulaFamily family, MultivariateSample sample, IReadOnlyList<double>? start)
    {
        // In many dimensions C is so small that an observation must not count itself, and the moments are compared as
        // ratios.
        var (others, n) = (Array.ConvertAll(sample.Dominated(sample), count => count - 1.0), sample.Count);
        var (first, second) = (others.Average() / (n - 1), others.Average(k => k * (k - 1)) / (n - 1) / (n - 2));
        if (!(second > 0))
        {
            throw new EstimationException(
                "Too few observations lie below others in every column for moments. Use pseudo-likelihood.");
        }

        return Minimize(family, sample.Dimension, Mismatch, start, 1e-12);

        // M₂ mostly follows M₁, so the gap between their errors is what a second parameter must close.
        double Mismatch(MultivariateCopula copula)
        {
            var (one, two) = Moments(copula);
            var (gapOne, gapTwo) = (Math.Log(one / first), Math.Log(two / second));
            return gapOne * gapOne + (family.Parameters.Count - 1) * 10 * Elementary.Square(gapTwo - 1.5 * gapOne);
        }
    }

    /// <summary>The standard errors of a pseudo-likelihood estimate from exact ranks.</summary>
    public static double[]? StandardErrors(MultivariateCopula copula, MultivariateSample sample)
    {
        double[] parameters = [.. copula.Parameters];
        var steps = copula.Parameters.Zip(MultivariateCopula.FittedRanges(copula.Family, copula.Dimension))
            .Select(part => Math.Min(1e-3 * (1 + part.First), (part.First - part.Second.FitMinimum) / 2));
        return RankSandwich.ByDifferences(At, parameters, [.. steps], sample.DoubledRanks);

        Sensitivities At(double[] values)
        {
            var moved = (MultivariateArchimedean)MultivariateCopula.Build(copula.Family, copula.Dimension, values);
            return new(moved.LogTerms(sample.Ranges), () => moved.Slopes(sample.Points));
        }
    }

    private static (double First, double Second) Moments(MultivariateCopula copula)
    {
        if (copula is not MultivariateArchimedean archimedean)
        {
            return (Math.Pow(2, -copula.Dimension), Math.Pow(3, -copula.Dimension));
        }

        double Above(double t) => 1 - archimedean.RadialTail(archimedean.LogGenerator(t));
        var beyond = Quadrature.UnitRule.Select(point => (point.Node, Mass: point.Weight * Above(point.Node))).ToList();
        return (beyond.Sum(point => point.Mass), beyond.Sum(point => 2 * point.Node * point.Mass));
    }

    private static double[] Minimize(
        CopulaFamily family,
        int dimension,
        Func<MultivariateCopula, double> loss,
        IReadOnlyList<double>? start,
        double tolerance)
    {
        var ranges = MultivariateCopula.FittedRanges(family, dimension);
        double[] from = start is null ? [.. ranges.Select(_ => 0.15)] : ranges.PositionOf(start);
        return ranges.At(Minimizer.Minimize(
            position => loss(MultivariateCopula.Build(family, dimension, ranges.At(position))), from, tolerance).Point);
    }
}
