namespace DependenceMonitor.Estimation;

/// <summary>
/// Gauss's rule for a sum over a sample: m weighted nodes that give the same sum as its points for every polynomial of
/// a degree below 2m.
/// </summary>
internal static class SampleRule
{
    /// <summary>Fills in the nodes and their weights, and says whether the points were varied enough.</summary>
    public static bool TryFind(ReadOnlySpan<double> points, Span<double> nodes, Span<double> weights)
    {
        Span<double> centres = stackalloc double[nodes.Length], norms = stackalloc double[nodes.Length];
        Span<double> ratios = stackalloc double[nodes.Length];
        var (x, total) = (Recurrence(points, centres, norms, ratios), 0.0);
        for (var found = 0; found < nodes.Length; found++)
        {
            // All roots are real, so Newton's method comes down to the largest that is left (Maehly's deflation).
            var squares = 0.0;
            for (var (step, left) = (1.0, 100); Math.Abs(step) > 1e-11 && left > 0; x -= step, left--)
            {
                var (value, slope, lastValue, lastSlope, known) = (1.0, 0.0, 0.0, 0.0, 0.0);
                squares = 0;
                for (var k = 0; k < nodes.Length; k++)
                {
                    squares += value * value * norms[k];
                    (slope, lastSlope) = (value + (x - centres[k]) * slope - ratios[k] * lastSlope, slope);
                    (value, lastValue) = ((x - centres[k]) * value - ratios[k] * lastValue, value);
                    known += k < found ? 1 / (x - nodes[k]) : 0;
                }

                step = value / (slope - value * known);
            }

            (nodes[found], x) = (x, x - 1e-3);
            total += weights[found] = 1 / squares;
        }

        return Math.Abs(total / points.Length - 1) < 1e-7;
    }

    /// <summary>
    /// The points' orthogonal polynomials, p′ = (x − centre)p − ratio·p₋ (Stieltjes), with 1/Σp² of each as its norm.
    /// Returns the largest point.
    /// </summary>
    private static double Recurrence(
        ReadOnlySpan<double> points, Span<double> centres, Span<double> norms, Span<double> ratios)
    {
        var values = new (double Now, double Last)[points.Length];
        var (squares, moment, largest) = ((double)points.Length, 0.0, double.MinValue);
        for (var i = 0; i < points.Length; i++)
        {
            (values[i].Now, moment, largest) = (1, moment + points[i], Math.Max(largest, points[i]));
        }

        for (var k = 0; k < centres.Length; k++)
        {
            var (centre, ratio) = (moment / squares, k == 0 ? 0 : squares * norms[k - 1]);
            (centres[k], ratios[k], norms[k], squares, moment) = (centre, ratio, 1 / squares, 0, 0);
            for (var i = 0; i < points.Length; i++)
            {
                var next = (points[i] - centre) * values[i].Now - ratio * values[i].Last;
                (values[i].Last, values[i].Now) = (values[i].Now, next);
                (squares, moment) = (squares + next * next, moment + points[i] * (next * next));
            }
        }

        return largest;
    }
}
