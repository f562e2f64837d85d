using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DependenceMonitor.Estimation;

/// <summary>
/// A Shiryaev–Roberts statistic for each of several alternatives: its likelihood ratio summed over every time at which
/// it could have begun, times its weight. While nothing changes, the total grows by the sum of the weights an
/// observation in expectation, so the mean run to a false alert is nearly proportional to the threshold.
/// </summary>
internal static class ShiryaevRoberts
{
    // Far above any threshold, and far enough below overflow for a sum of them.
    private const float Ceiling = 1e30f;

    /// <summary>
    /// Writes each alternative's likelihood ratio for the observation so many places before the latest.
    /// </summary>
    public delegate void RatiosAt(int back, Span<float> ratios);

    /// <summary>Takes one observation's likelihood ratios. The lengths are equal, and a multiple of eight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<float> statistics, ReadOnlySpan<float> weights, ReadOnlySpan<float> ratios)
    {
        for (var k = 0; k < statistics.Length; k += Vector256<float>.Count)
        {
            var prior = Vector256.Create<float>(statistics[k..]) + Vector256.Create(weights[k..]);
            var posterior = prior * Vector256.Create(ratios[k..]);
            Vector256.MinNative(posterior, Vector256.Create(Ceiling)).CopyTo(statistics[k..]);
        }
    }

    /// <summary>
    /// The posterior median of the number of observations since the change, up to <paramref name="oldest"/>. The
    /// alternatives before <paramref name="first"/> are left out.
    /// </summary>
    public static int Age(ReadOnlySpan<float> weights, int oldest, RatiosAt ratiosAt, int first = 0)
    {
        Span<float> ratios = stackalloc float[weights.Length];
        var likelihoods = Array.ConvertAll(weights.ToArray(), weight => (double)weight);
        var cumulative = new double[oldest];
        var total = 0.0;
        for (var back = 0; back < oldest; back++)
        {
            ratiosAt(back, ratios);
            for (var k = first; k < ratios.Length; k++)
            {
                total += likelihoods[k] = double.ClampNative(likelihoods[k] * ratios[k], 1e-200, 1e200);
            }

            cumulative[back] = total;
        }

        return 1 + Array.FindIndex(cumulative, sum => sum >= total / 2);
    }
}
