using System.Numerics;
using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Gauss's rule for a sum over a sample: m weighted nodes that give the same sum as its points for every polynomial of
/// a degree below 2m.
/// </summary>
internal static class SampleRule
{
    [ThreadStatic]
    private static LaneBuffer<Vector<double>>? _space;

    /// <summary>Fills in the nodes and their weights, and says whether the points were varied enough.</summary>
    public static bool TryFind(ReadOnlySpan<double> points, Span<double> nodes, Span<double> weights)
    {
        Span<double> centres = stackalloc double[nodes.Length], norms = stackalloc double[nodes.Length];
        Span<double> ratios = stackalloc double[nodes.Length];
        var (x, total) = (Recurrence(points, centres, norms, ratios), 0.0);
        for (var found = 0; found < nodes.Length; found++)
        {
            // All roots are real, so Laguerre's method comes down to the largest that is left.
            var (squares, degree) = (0.0, nodes.Length - found);
            for (var (step, left) = (1.0, 100); Math.Abs(step) > 1e-11 && left > 0; x -= step, left--)
            {
                var (value, slope, bend, lastValue, lastSlope, lastBend) = (1.0, 0.0, 0.0, 0.0, 0.0, 0.0);
                squares = 0;
                for (var k = 0; k < nodes.Length; k++)
                {
                    var (gap, ratio) = (x - centres[k], ratios[k]);
                    squares += value * value * norms[k];
                    (bend, lastBend) = (2 * slope - ratio * lastBend + gap * bend, bend);
                    (slope, lastSlope) = (value - ratio * lastSlope + gap * slope, slope);
                    (value, lastValue) = (gap * value - ratio * lastValue, value);
                }

                // Σ 1/(x − root) and the sum of their squares, less the roots that are known.
                var (first, second) = (slope / value, (slope * slope - bend * value) / (value * value));
                foreach (var known in nodes[..found])
                {
                    var pull = 1 / (x - known);
                    (first, second) = (first - pull, second - pull * pull);
                }

                var spread = Math.Sqrt(Math.Max(0, (degree - 1) * (degree * second - first * first)));
                step = value == 0 ? 0 : degree / (first + Math.CopySign(spread, first));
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Recurrence(
        ReadOnlySpan<double> points, Span<double> centres, Span<double> norms, Span<double> ratios)
    {
        // The padding's polynomials start at 0, and stay there.
        var (buffer, count) = (_space ??= new(), (points.Length + Vector<double>.Count - 1) / Vector<double>.Count);
        var space = buffer.Resize(3 * count * Vector<double>.Count);
        space.Clear();
        Span<Vector<double>> xs = space[..count], now = space.Slice(count, count), last = space[(2 * count)..];
        var (squares, moment, largest) = ((double)points.Length, 0.0, double.MinValue);
        var values = buffer.Values;
        for (var i = 0; i < points.Length; i++)
        {
            (values[i], values[count * Vector<double>.Count + i]) = (points[i], 1);
            (moment, largest) = (moment + points[i], double.MaxNative(largest, points[i]));
        }

        for (var k = 0; k < centres.Length; k++)
        {
            var (centre, ratio) = (moment / squares, k == 0 ? 0 : squares * norms[k - 1]);
            var (bySquare, byMoment) = (Vector<double>.Zero, Vector<double>.Zero);
            (centres[k], ratios[k], norms[k]) = (centre, ratio, 1 / squares);
            for (var i = 0; i < count; i++)
            {
                var next = (xs[i] - Vector.Create(centre)) * now[i] - ratio * last[i];
                (last[i], now[i]) = (now[i], next);
                (bySquare, byMoment) = (bySquare + next * next, byMoment + xs[i] * (next * next));
            }

            (squares, moment) = (Vector.Sum(bySquare), Vector.Sum(byMoment));
        }

        return largest;
    }
}
