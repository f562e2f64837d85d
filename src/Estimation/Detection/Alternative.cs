namespace DependenceMonitor.Estimation;

/// <summary>
/// One way in which a pair could change, told as what it would do to a Gaussian copula. The ranks make every copula
/// look like that one, so a poor description costs time but never a false alert.
/// </summary>
/// <param name="Weight">The prior weight, which is about this alternative's share of the false alerts.</param>
/// <param name="Concordance">The step in Fisher's z of the correlation; infinite for a break, as of a peg.</param>
/// <param name="Lower">How fast the log distance from the diagonal shrinks into the lower tail.</param>
/// <param name="Upper">The same for the upper tail.</param>
/// <param name="Mixing">The spread of log scales among the distances: many become smaller, a few much larger.</param>
/// <param name="Volatility">The step in the log scale of both margins.</param>
internal sealed record Alternative(
    double Weight,
    double Concordance = 0,
    double Lower = 0,
    double Upper = 0,
    double Mixing = 0,
    double Volatility = 0)
{
    private const int Slices = 8;

    // No single observation may wipe out the evidence: a real change is never exactly the one described.
    private const double LeastRatio = 0.02;

    private static readonly double[] StepDistances =
        [.. RankGrid.StepEdges.ToArray().Select(edge => StandardNormal.Quantile((1 + edge) / 2))];

    /// <summary>The same change in the other tail.</summary>
    public Alternative Mirror => this with { Lower = Upper, Upper = Lower };

    /// <summary>For each cell of the grid, its chance after the change over its chance before.</summary>
    public double[] LikelihoodRatios(double correlation)
    {
        // Distances cannot be unmixed, so the way back is taken as the reciprocal of the way there.
        var opposite = new Alternative(Weight, -Concordance, -Lower, -Upper, -Mixing);
        var ratios = double.IsInfinity(Concordance) ? BreakRatios()
            : Mixing < 0 ? Array.ConvertAll(opposite.UnscaledRatios(correlation), ratio => 1 / ratio)
            : UnscaledRatios(correlation);
        var mean = ratios.Select((ratio, cell) => ratio * RankGrid.AreaOf(cell)).Sum();
        return [.. ratios.Select(ratio => LeastRatio + ((1 - LeastRatio) * ratio / mean))];
    }

    // Slices of equal chance within each band, placed in standard units along the changed diagonal.
    private static IEnumerable<(int Band, double Place, double Mass)> Slice(double stretch)
    {
        for (var band = 0; band < RankGrid.Bands; band++)
        {
            var from = StandardNormal.Cdf(StandardNormal.Quantile(RankGrid.BandEdges[band]) / stretch);
            var to = StandardNormal.Cdf(StandardNormal.Quantile(RankGrid.BandEdges[band + 1]) / stretch);
            for (var slice = 0; slice < Slices; slice++)
            {
                var middle = Math.Clamp(from + ((to - from) * (slice + 0.5) / Slices), 1e-9, 1 - 1e-9);
                yield return (band, StandardNormal.Quantile(middle), (to - from) / Slices);
            }
        }
    }

    // After a break the new distances soon rank among each other, above or below all the old ones, so their ranks
    // crowd one end without staying at the extreme: like the largest of several uniform draws, with a few strays.
    private double[] BreakRatios()
    {
        const int draws = 9;
        const double strays = 0.15;
        var rising = Concordance > 0;
        double Cumulative(double rank) => rising ? -Math.Pow(1 - rank, draws) : Math.Pow(rank, draws);
        return [.. Enumerable.Range(0, RankGrid.Cells).Select(cell =>
        {
            var step = cell % RankGrid.Steps;
            var (from, to) = (RankGrid.StepEdges[step], RankGrid.StepEdges[step + 1]);
            return strays + ((1 - strays) * (Cumulative(to) - Cumulative(from)) / (to - from));
        })];
    }

    private double WidthAt(double place) => Math.Exp(place * (place < 0 ? Lower : -Upper));

    private double[] UnscaledRatios(double correlation)
    {
        var changed = Math.Tanh(Math.Atanh(correlation) + Concordance);
        var slices = Slice(Math.Exp(Volatility) * Math.Sqrt((1 + changed) / (1 + correlation)))
            .Select(slice => (slice.Band, slice.Place, slice.Mass, Width: WidthAt(slice.Place)))
            .ToList();

        // The margins stay normal. That fixes the distances' mean square, and skews the places towards the closer tail.
        var meanSquare = slices.Sum(slice => slice.Mass * slice.Width * slice.Width);
        var coskewness = slices.Sum(slice => slice.Mass * slice.Place * slice.Width * slice.Width) / meanSquare;
        var skewness = -3 * coskewness * (1 - changed) / (1 + changed);

        // Three-point Gauss–Hermite quadrature over the mixed scales.
        (double Scale, double Share)[] mixture =
            [(Math.Exp(-Math.Sqrt(3) * Mixing), 1.0 / 6), (1, 4.0 / 6), (Math.Exp(Math.Sqrt(3) * Mixing), 1.0 / 6)];
        meanSquare *= mixture.Sum(part => part.Share * part.Scale * part.Scale);
        var unit = Math.Exp(Volatility) * Math.Sqrt((1 - changed) / (1 - correlation) / meanSquare);

        var ratios = new double[RankGrid.Cells];
        foreach (var (band, place, mass, width) in slices)
        {
            var skewedMass = mass * Math.Exp(Math.Clamp(skewness / 6 * place * ((place * place) - 3), -1, 1));
            var previous = 0.0;
            for (var step = 0; step < RankGrid.Steps; step++)
            {
                var distance = StepDistances[step + 1] / (unit * width);
                var within = mixture.Sum(part => part.Share * ((2 * StandardNormal.Cdf(distance / part.Scale)) - 1));
                var cell = (band * RankGrid.Steps) + step;
                ratios[cell] += skewedMass * (within - previous) / RankGrid.AreaOf(cell);
                previous = within;
            }
        }

        return ratios;
    }
}
