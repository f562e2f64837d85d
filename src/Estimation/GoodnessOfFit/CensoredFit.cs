namespace DependenceMonitor.Estimation;

/// <summary>
/// A fit that takes each tie as a value known only to lie within its group's ranks. Under heavy ties a fit on average
/// ranks is so biased that a bootstrap from it rejects a true family.
/// </summary>
internal sealed class CensoredFit() : RankEstimator("censored")
{
    // From the first load of ties, the bias spoils the replicates. From the second, it swamps the statistic too.
    private const double Noticeable = 0.3;
    private const double Overwhelming = 2;

    private static readonly CensoredFit Instance = new();

    /// <summary>The copula from which to draw the replicates of a fit: itself, unless ties have biased it.</summary>
    public static Copula Of(Copula fitted, RankedSample sample) => Exceeds(Noticeable, fitted.Family, sample)
        ? Instance.Fit(fitted.Family, sample, fitted.Rotation).Copula
        : fitted;

    /// <summary>The fit that a test should measure and refit: the given one, unless ties have overwhelmed it.</summary>
    public static CopulaFit ToTest(CopulaFit fit, RankedSample sample) =>
        fit.Joint is null && Exceeds(Overwhelming, fit.Copula.Family, sample)
            ? Instance.Fit(fit.Copula.Family, sample, fit.Copula.Rotation)
            : fit;

    protected override double[] Estimate(CopulaFamily family, RankedSample sample, double[]? start)
    {
        var (x, y, n) = (sample.DoubledRanksX, sample.DoubledRanksY, (double)sample.Count);
        var (countsX, countsY) = (Ranks.CumulativeCounts(x), Ranks.CumulativeCounts(y));
        var cells = x.Zip(y).CountBy(ranks => ranks).ToList();
        return ParameterSearch.Minimize(family, sample, Loss, start, tolerance: 1e-3);

        double Loss(double[] parameters)
        {
            var copula = family.Build(parameters);
            return -cells.Sum(cell => cell.Value * LogLikelihood(copula, cell.Key.First, cell.Key.Second));
        }

        double LogLikelihood(Copula copula, int rankX, int rankY)
        {
            var (left, right) = (countsX[rankX - 1] / n, countsX[rankX] / n);
            var (bottom, top) = (countsY[rankY - 1] / n, countsY[rankY] / n);
            var (tiedX, tiedY) = (right - left > 1.5 / n, top - bottom > 1.5 / n);
            var (u, v) = (rankX / (2 * n + 2), rankY / (2 * n + 2));
            if (!tiedX && !tiedY)
            {
                return copula.LogDensityCore(u, v);
            }

            // Where only x is tied, the conditional is that of U given V, which an exchangeable copula also has.
            var swaps = !tiedY && copula is (EllipticalCopula or ArchimedeanCopula);
            var probability = !tiedX ? copula.Conditional(u, top) - copula.Conditional(u, bottom)
                : swaps ? copula.Conditional(v, right) - copula.Conditional(v, left)
                : copula.Cdf(right, top) - copula.Cdf(left, top) - copula.Cdf(right, bottom) + copula.Cdf(left, bottom);

            // Anything smaller is rounding noise.
            return Math.Log(Math.Max(probability, 1e-14));
        }
    }

    private static bool Exceeds(double load, CopulaFamily family, RankedSample sample) =>
        family is { HasDensity: true, Parameters.Count: > 0 } && !sample.HasConstantColumn
        && sample.Count >= FewestObservations
        && TiePattern.Of(sample.DoubledRanksX).Load + TiePattern.Of(sample.DoubledRanksY).Load >= load;
}
