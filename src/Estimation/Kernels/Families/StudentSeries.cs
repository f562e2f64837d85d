using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DependenceMonitor.Estimation;

/// <summary>
/// A smooth function of a normal score z and of w = 1/ν, interpolated at Chebyshev nodes. One table serves every
/// sample size and every real ν, and gives the derivatives in w too.
/// </summary>
internal sealed class StudentSeries
{
    /// <summary>The number of powers of <see cref="Argument"/>, a multiple of four.</summary>
    public const int Powers = 20;

    /// <summary>The largest z², which a sample of 250,000 does not reach.</summary>
    public const double Reach = 20;

    private const int Orders = 24;
    private const double LargestW = 0.5;

    // By Chebyshev order in w, then by power of the argument.
    private readonly double[] _coefficients = new double[Orders * Powers];

    private StudentSeries(Func<StudentDistribution, double, double> function)
    {
        var monomials = ChebyshevInPowers();
        for (var k = 0; k < Orders; k++)
        {
            var angleW = Math.PI * (k + 0.5) / Orders;
            var w = LargestW * (1 + Math.Cos(angleW)) / 2;
            var margin = new StudentDistribution(1 / w);
            var angles = Enumerable.Range(0, Powers).Select(j => Math.PI * (j + 0.5) / Powers).ToArray();
            var values = Array.ConvertAll(angles, angle => function(margin, Math.Sqrt(Reach) * Math.Cos(angle / 2)));
            var row = new double[Powers];
            for (var degree = 0; degree < Powers; degree++)
            {
                var sum = values.Zip(angles, (value, angle) => value * Math.Cos(degree * angle)).Sum();
                TensorPrimitives.MultiplyAdd(monomials[degree], (degree == 0 ? 1 : 2) * sum / Powers, row, row);
            }

            for (var order = 0; order < Orders; order++)
            {
                var target = _coefficients.AsSpan(order * Powers, Powers);
                var weight = (order == 0 ? 1 : 2) * Math.Cos(order * angleW) / Orders;
                TensorPrimitives.MultiplyAdd(row, weight, target, target);
            }
        }
    }

    /// <summary>ln(t/z), where t is Student's quantile at the same probability as z.</summary>
    public static StudentSeries Stretch { get; } = new((margin, z) => Math.Log(Quantile(margin, z) / z));

    /// <summary>−ln f(t) − ½ ln 2π: what one margin adds to the copula's log density.</summary>
    public static StudentSeries Margin { get; } =
        new((margin, z) => -margin.LogDensity(Quantile(margin, z)) - 0.5 * Math.Log(Math.Tau));

    /// <summary>z², mapped to [−1, 1].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Argument<T>(T z)
        where T : unmanaged, ILanes<T> => z * z * (2 / Reach) - 1;

    /// <summary>The polynomials in the argument that give the function and its first two derivatives in w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void At(double w, Span<double> value, Span<double> slope, Span<double> curve)
    {
        const double scale = 2 / LargestW;
        var x = scale * w - 1;
        value.Clear();
        slope.Clear();
        curve.Clear();
        Span<Vector256<double>> values = Fours(value), slopes = Fours(slope), curves = Fours(curve);

        // The recurrence starts from T₋₁ = T₁, and is differentiated twice.
        var (before, now) = ((T: x, D: scale, DD: 0.0), (T: 1.0, D: 0.0, DD: 0.0));
        for (var order = 0; order < Orders; order++)
        {
            var row = Fours(_coefficients.AsSpan(order * Powers, Powers));
            for (var i = 0; i < row.Length; i++)
            {
                values[i] += row[i] * now.T;
                slopes[i] += row[i] * now.D;
                curves[i] += row[i] * now.DD;
            }

            (before, now) = (now, (
                2 * x * now.T - before.T,
                2 * (scale * now.T + x * now.D) - before.D,
                2 * (2 * scale * now.D + x * now.DD) - before.DD));
        }
    }

    private static Span<Vector256<double>> Fours(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector256<double>>(values);

    private static double Quantile(StudentDistribution margin, double z) => -margin.Quantile(StandardNormal.Cdf(-z));

    private static double[][] ChebyshevInPowers()
    {
        var rows = Enumerable.Range(0, Powers).Select(_ => new double[Powers]).ToArray();
        (rows[0][0], rows[1][1]) = (1, 1);
        for (var degree = 2; degree < Powers; degree++)
        {
            for (var power = 0; power <= degree; power++)
            {
                rows[degree][power] = (power > 0 ? 2 * rows[degree - 1][power - 1] : 0) - rows[degree - 2][power];
            }
        }

        return rows;
    }
}
