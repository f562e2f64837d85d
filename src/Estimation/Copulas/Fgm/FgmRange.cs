namespace DependenceMonitor.Estimation;

/// <summary>Finds the θ for which a generalised FGM density is nowhere negative.</summary>
/// <remarks>
/// At each point the density is a power of the base 1 + θψχ times a quadratic in θ. The range ends at the roots nearest
/// to zero over the whole square, so the search is for the extremes of their reciprocals.
/// </remarks>
internal static class FgmRange
{
    // Kernels such as 1 − t^0.1 change far closer to an end than an even grid would look.
    private const double Spacing = 0.2;
    private const double Lowest = -7.4;
    private const int Nodes = 60;

    public static (double Lower, double Upper) Of(double power, FgmKernel first, FgmKernel second)
    {
        var (f, g) = (Tabulate(first, Lowest, Spacing, Nodes), Tabulate(second, Lowest, Spacing, Nodes));
        return (-1 / Extreme(-1), 1 / Extreme(1));

        double Extreme(int sign)
        {
            var heights = new double[Nodes, Nodes];
            for (var i = 0; i < Nodes; i++)
            {
                for (var j = 0; j < Nodes; j++)
                {
                    heights[i, j] = ReciprocalRoot(power, f[i], g[j], sign);
                }
            }

            // Two peaks of nearly equal height can change places once they are refined.
            return Peaks(heights).OrderByDescending(peak => peak.Height).DistinctBy(peak => (float)peak.Height).Take(3)
                .Max(peak => Climb(Lowest + peak.I * Spacing, Lowest + peak.J * Spacing, sign));
        }

        double Climb(double x, double y, int sign)
        {
            var best = 0.0;
            for (var step = Spacing / 2; step > 2e-6; step /= 2.5)
            {
                var (left, bottom) = (x - 2 * step, y - 2 * step);
                var (nearF, nearG) = (Tabulate(first, left, step, 5), Tabulate(second, bottom, step, 5));
                for (var cell = 0; cell < 25; cell++)
                {
                    var height = ReciprocalRoot(power, nearF[cell / 5], nearG[cell % 5], sign);
                    if (height > best)
                    {
                        (best, x, y) = (height, left + cell / 5 * step, bottom + cell % 5 * step);
                    }
                }
            }

            return best;
        }
    }

    private static (double Value, double Slope)[] Tabulate(FgmKernel kernel, double from, double step, int count)
    {
        var table = new (double, double)[count];
        for (var i = 0; i < count; i++)
        {
            table[i] = kernel(1 / (1 + Math.Exp(-Math.Sinh(from + i * step))));
        }

        return table;
    }

    /// <summary>
    /// 1/|θ| for the first θ of the given sign at which the base or the density vanishes; at most 0 if none.
    /// </summary>
    private static double ReciprocalRoot(
        double power, (double Value, double Slope) f, (double Value, double Slope) g, int sign)
    {
        var (values, slopes) = (f.Value * g.Value, power * f.Slope * g.Slope);
        var cross = power * (f.Slope * g.Value + f.Value * g.Slope) + slopes;
        var discriminant = cross * cross - 4 * (power - 1) * values * slopes;
        return -sign * values + (discriminant < 0 ? 0 : Math.Max(0, Math.Sqrt(discriminant) - sign * cross) / 2);
    }

    private static IEnumerable<(int I, int J, double Height)> Peaks(double[,] heights)
    {
        for (var i = 0; i < Nodes; i++)
        {
            for (var j = 0; j < Nodes; j++)
            {
                var height = heights[i, j];
                if ((i == 0 || height > heights[i - 1, j]) && (j == 0 || height > heights[i, j - 1])
                    && (i == Nodes - 1 || height >= heights[i + 1, j])
                    && (j == Nodes - 1 || height >= heights[i, j + 1]))
                {
                    yield return (i, j, height);
                }
            }
        }
    }
}
