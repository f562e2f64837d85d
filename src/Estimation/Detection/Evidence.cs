using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DependenceMonitor.Estimation;

/// <summary>
/// A Shiryaev–Roberts statistic for each of the <see cref="Alternatives"/>: its likelihood ratio summed over every
/// time at which it could have begun, times its weight. While nothing changes, the total grows by 1 an observation
/// in expectation, so the mean run to a false alert is nearly proportional to the threshold.
/// </summary>
internal sealed class Evidence
{
    // Far above any threshold, and far enough below overflow for a sum of them.
    private const float Ceiling = 1e30f;

    private readonly float[] _statistics = new float[Alternatives.Count];

    public ReadOnlySpan<float> Statistics => _statistics;

    /// <summary>
    /// The evidence for a change in dependence, discounted by that for a change in volatility: halved when the latter
    /// reaches <paramref name="rival"/>.
    /// </summary>
    public double Strength(double rival)
    {
        var vectors = MemoryMarshal.Cast<float, Vector256<float>>(_statistics);
        var dependence = Vector256<float>.Zero;
        foreach (var vector in vectors[1..])
        {
            dependence += vector;
        }

        return Vector256.Sum(dependence) / (1 + (Vector256.Sum(vectors[0]) / rival));
    }

    public void Add(double correlation, Placement placement)
    {
        Span<float> ratios = stackalloc float[Alternatives.Count];
        Alternatives.Ratios(correlation, placement, ratios);
        for (var k = 0; k < Alternatives.Count; k += Vector256<float>.Count)
        {
            var prior = Vector256.Create(_statistics, k) + Vector256.Create(Alternatives.Weights, k);
            var posterior = prior * Vector256.Create<float>(ratios[k..]);
            Vector256.MinNative(posterior, Vector256.Create(Ceiling)).CopyTo(_statistics, k);
        }
    }

    /// <summary>Takes back whatever an observation added.</summary>
    public void Retract(double correlation, Placement placement)
    {
        Span<float> ratios = stackalloc float[Alternatives.Count];
        Alternatives.Ratios(correlation, placement, ratios);
        for (var k = Alternatives.FirstConcordance; k < Alternatives.Count; k++)
        {
            _statistics[k] /= Math.Max(1, ratios[k]);
        }
    }

    public void Clear() => Array.Clear(_statistics);

    public void Write(BinaryWriter writer) => writer.WriteValues(Statistics);

    public void Read(BinaryReader reader) => reader.ReadValues<float>(_statistics);
}
