using MathNet.Numerics.Distributions;

namespace DependenceMonitor.Estimation;

/// <summary>
/// One way in which dependence could change, told as what it would do to a Gaussian copula. The ranks make every
/// copula look like that one, so a poor description costs time but never a false alert.
/// </summary>
/// <param name="Concordance">The step in Fisher's z of the correlation.</param>
/// <param name="Lower">How much closer to the diagonal the points draw in the lower tail.</param>
/// <param name="Upper">The same in the upper tail.</param>
/// <param name="Weight">The prior weight, which is this alternative's share of the false alerts.</param>
internal readonly record struct Alternative(double Concordance, double Lower, double Upper, double Weight)
{
    private const int Slices = 8;

    public bool IsTail => Lower != 0 || Upper != 0;

    /// <summary>For each cell of the grid, its chance after the change over its chance before.</summary>
    public double[] LikelihoodRatios(double correlation)
    {
        var changed = Math.Tanh(Math.Atanh(correlation) + Concordance);
        var alongScale = Math.Sqrt((1 + changed) / (1 + correlation));

        // Tail dependence comes with distances of mixed scales: many smaller, a few much larger.
        var mixing = Math.Min(0.45, (0.5 * Math.Abs(Lower - Upper) / 2) + Math.Max(0, 0.9 * (Lower + Upper) / 2));
        var slices = Slice(alongScale);
        var self = this;
        var meanSquare = slices.Sum(slice => slice.Mass * Math.Pow(self.Width(slice.Place), 2)) * Math.Cosh(2 * mixing);
        var acrossScale = Math.Sqrt((1 - changed) / (1 - correlation) / meanSquare);

        var ratios = new double[RankGrid.Cells];
        var edges = RankGrid.StepEdges.ToArray().Select(edge => Normal.InvCDF(0, 1, (1 + edge) / 2)).ToArray();
        foreach (var (band, place, mass) in slices)
        {
            var width = acrossScale * Width(place);
            var (narrow, wide) = (width * Math.Exp(-mixing), width * Math.Exp(mixing));
            var previous = 0.0;
            for (var step = 0; step < RankGrid.Steps; step++)
            {
                var within = Normal.CDF(0, narrow, edges[step + 1]) + Normal.CDF(0, wide, edges[step + 1]) - 1;
                var cell = (band * RankGrid.Steps) + step;
                ratios[cell] += mass * (within - previous) / RankGrid.AreaOf(cell);
                previous = within;
            }
        }

        // No single observation may wipe out the evidence: real changes are never exactly the one described.
        return [.. ratios.Select(ratio => (0.98 * ratio) + 0.02)];
    }

    private static List<(int Band, double Place, double Mass)> Slice(double alongScale)
    {
        var slices = new List<(int, double, double)>();
        for (var band = 0; band < RankGrid.Bands; band++)
        {
            var from = Normal.CDF(0, alongScale, Normal.InvCDF(0, 1, RankGrid.BandEdges[band]));
            var mass = (Normal.CDF(0, alongScale, Normal.InvCDF(0, 1, RankGrid.BandEdges[band + 1])) - from) / Slices;
            for (var slice = 0; slice < Slices; slice++)
            {
                slices.Add((band, Normal.InvCDF(0, 1, from + ((slice + 0.5) * mass)), mass));
            }
        }

        return slices;
    }

    private double Width(double place) => Math.Exp(-(place < 0 ? Lower : Upper) * Math.Abs(place));
}
