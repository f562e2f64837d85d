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
        var mean = 0.0;
        for (var cell = 0; cell < ratios.Length; cell++)
        {
            mean += ratios[cell] * RankGrid.AreaOf(cell);
        }

        return Array.ConvertAll(ratios, ratio => LeastRatio + ((1 - LeastRatio) * ratio / mean));
    }

    // Slices of equal chance within each band, placed in standard units along the changed diagonal.
    private (double Place, double Mass, double Width)[] Slice(double stretch)
    {
        var slices = new (double, double, double)[RankGrid.Bands * Slices];
        for (var band = 0; band < RankGrid.Bands; band++)
        {
            var from = StandardNormal.Cdf(RankGrid.BandScores[band] / stretch);
            var to = StandardNormal.Cdf(RankGrid.BandScores[band + 1] / stretch);
            for (var slice = 0; slice < Slices; slice++)
            {
                var middle = Math.Clamp(from + ((to - from) * (slice + 0.5) / Slices), 1e-9, 1 - 1e-9);
                var place = StandardNormal.Quantile(middle);
                var width = Math.Exp(place * (place < 0 ? Lower : -Upper));
                slices[(band * Slices) + slice] = (place, (to - from) / Slices, width);
            }
        }

        return slices;
    }

    // After a break the new distances soon rank among each other, above or below all the old ones, so their ranks
    // crowd one end without staying at the extreme: like the largest of several uniform draws, with a few strays.
    private double[] BreakRatios()
    {
        const int draws = 9;
        const double strays = 0.15;
        var rising = Concordance > 0;
        double Cumulative(double rank) => rising ? -Math.Pow(1 - rank, draws) : Math.Pow(rank, draws);
        var ratios = new double[RankGrid.Cells];
        for (var cell = 0; cell < ratios.Length; cell++)
        {
            var step = cell % RankGrid.Steps;
            var (from, to) = (RankGrid.StepEdges[step], RankGrid.StepEdges[step + 1]);
            ratios[cell] = strays + ((1 - strays) * (Cumulative(to) - Cumulative(from)) / (to - from));
        }

        return ratios;
    }

    private double[] UnscaledRatios(double correlation)
    {
        var changed = Math.Tanh(Math.Atanh(correlation) + Concordance);
        var slices = Slice(Math.Exp(Volatility) * Math.Sqrt((1 + changed) / (1 + correlation)));

        // The margins stay normal. That fixes the distances' mean square, and skews the places towards the closer tail.
        var (meanSquare, coskewness) = (0.0, 0.0);
        foreach (var (place, mass, width) in slices)
        {
            meanSquare += mass * width * width;
            coskewness += mass * place * width * width;
        }

        var skewness = -3 * coskewness / meanSquare * (1 - changed) / (1 + changed);

        // Three-point Gauss–Hermite quadrature over the mixed scales.
        var scale = Math.Exp(Math.Sqrt(3) * Mixing);
        meanSquare *= ((1 / (scale * scale)) + 4 + (scale * scale)) / 6;
        var unit = Math.Exp(Volatility) * Math.Sqrt((1 - changed) / (1 - correlation) / meanSquare);

        var (ratios, within, lastWidth) = (new double[RankGrid.Cells], new double[RankGrid.Steps + 1], 0.0);
        for (var slice = 0; slice < slices.Length; slice++)
        {
            var (place, mass, width) = slices[slice];
            for (var step = 1; step < within.Length && width != lastWidth; step++)
            {
                var distance = RankGrid.StepScores[step] / (unit * width);
                within[step] = Mixing == 0
                    ? Within(distance)
                    : (Within(distance * scale) + (4 * Within(distance)) + Within(distance / scale)) / 6;
            }

            lastWidth = width;
            var skewedMass = mass * Math.Exp(Math.Clamp(skewness / 6 * place * ((place * place) - 3), -1, 1));
            for (int step = 0, cell = slice / Slices * RankGrid.Steps; step < RankGrid.Steps; step++, cell++)
            {
                ratios[cell] += skewedMass * (within[step + 1] - within[step]) / RankGrid.AreaOf(cell);
            }
        }

        return ratios;

        static double Within(double distance) => (2 * StandardNormal.Cdf(distance)) - 1;
    }
}
