using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DependenceMonitor.Estimation;

/// <summary>A pair's <see cref="ShiryaevRoberts"/> statistic for each of the <see cref="Alternatives"/>.</summary>
internal sealed class Evidence
{
    private readonly float[] _statistics = new float[Alternatives.Count];

    public ReadOnlySpan<float> Statistics => _statistics;

    /// <summary>
    /// The evidence for a change in dependence, with <paramref name="more"/> from elsewhere, discounted by that for a
    /// change in volatility: halved when the latter reaches <paramref name="rival"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Strength(double rival, double more = 0)
    {
        var vectors = MemoryMarshal.Cast<float, Vector256<float>>(_statistics);
        var dependence = Vector256<float>.Zero;
        foreach (var vector in vectors[1..])
        {
            dependence += vector;
        }

        return (Vector256.Sum(dependence) + more) / (1 + (Vector256.Sum(vectors[0]) / rival));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double correlation, Placement placement)
    {
        Span<float> ratios = stackalloc float[Alternatives.Count];
        Alternatives.Ratios(correlation, placement, ratios);
        ShiryaevRoberts.Add(_statistics, Alternatives.Weights, ratios);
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
