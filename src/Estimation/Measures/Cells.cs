using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>
/// The observations of a pair of which a coordinate is known only to lie in an interval. Each gives a likelihood the
/// mean of the density over its cell, so that independence still has a log-likelihood of 0.
/// </summary>
/// <remarks>
/// Everything is reduced to strips: one coordinate is given, and the other lies between two bounds. A rectangle is a
/// quadrature of strips across its narrower side, which unlike four values of C has nothing to cancel. Its error
/// reaches 1e-3 of the probability only beyond |τ| = 0.95.
/// </remarks>
internal sealed partial record Cells
{
    [ThreadStatic]
    private static LaneBuffer<PortableLanes>? _lanes;

    public double[] Given { get; private init; }

    public double[] Low { get; private init; }

    public double[] High { get; private init; }

    /// <summary>Whether the given coordinate is v, which matters only to a copula that is not exchangeable.</summary>
    public bool[] GivesV { get; private init; }

    /// <summary>How many of the strips stand alone. They come first, and the rectangles' follow.</summary>
    private int Singles { get; init; }

    /// <summary>The observations that each lone strip stands for, and the weight of the others in their rule.</summary>
    private double[] Weights { get; init; }

    private Rectangle[] Rectangles { get; }

    /// <summary>For each observation, its strip, or after those its rectangle. Empty once they are condensed.</summary>
    private int[] Slots { get; init; }

    /// <summary>For each observation, the logarithm of the width of its bounds.</summary>
    private double[] LogWidths { get; }

    private double TotalLogWidth { get; }

    /// <summary>The log probability of each strip under an unrotated copula. Under 1e-14 it is noise.</summary>
    public double[] LogChances(Copula copula) =>
    [
        .. Given.Select((given, i) => Math.Log(Math.Max(1e-14, GivesV[i]
            ? copula.ReverseConditional(High[i], given) - copula.ReverseConditional(Low[i], given)
            : copula.Conditional(given, High[i]) - copula.Conditional(given, Low[i])))),
    ];

    /// <summary>The log-likelihood from the strips' log probabilities, and each observation's term if wanted.</summary>
    public double LogLikelihood(ReadOnlySpan<double> logChances, Span<double> terms = default)
    {
        var sum = Vectors.Dot(logChances[..Singles], Weights) - TotalLogWidth;
        var chances = Exponentials(logChances[Singles..Weights.Length]);
        var logs = terms.IsEmpty ? [] : new double[Rectangles.Length];
        for (int slot = 0, node = 0; slot < Rectangles.Length; slot++)
        {
            var mean = 1e-300;
            for (var end = Rectangles[slot].End; node < end; node++)
            {
                mean += Weights[Singles + node] * chances[node];
            }

            var log = Math.Log(mean);
            sum += Rectangles[slot].Count * log;
            if (!terms.IsEmpty)
            {
                logs[slot] = log;
            }
        }

        for (var i = 0; i < terms.Length; i++)
        {
            terms[i] = (Slots[i] < Singles ? logChances[Slots[i]] : logs[Slots[i] - Singles]) - LogWidths[i];
        }

        return sum;
    }

    /// <summary>The cells as a family at this rotation sees them.</summary>
    public Cells Rotated(Rotation rotation)
    {
        var cells = rotation == Rotation.None ? this : Copy();
        for (var i = 0; i < Given.Length && rotation != Rotation.None; i++)
        {
            cells.Given[i] = (GivesV[i] ? rotation.FlipsV() : rotation.FlipsU()) ? 1 - Given[i] : Given[i];
            (cells.Low[i], cells.High[i]) =
                new UnitRange(Low[i], High[i]).Flipped(GivesV[i] ? rotation.FlipsU() : rotation.FlipsV());
        }

        return cells;
    }

    /// <summary>
    /// Unrotated cells with the lower or the upper edges of one coordinate a step higher, for the slopes of their terms
    /// in the parameters. A point is an upper edge, and the square's own edges stay.
    /// </summary>
    public Cells Raised(bool ofV, bool lower, double step)
    {
        var cells = Copy();
        for (int i = 0, slot = 0; i < Given.Length; i++)
        {
            slot += i >= Singles && i - Singles == Rectangles[slot].End ? 1 : 0;
            if (GivesV[i] != ofV)
            {
                ref var bound = ref (lower ? cells.Low : cells.High)[i];
                bound = Raise(bound);
            }
            else if (i < Singles)
            {
                cells.Given[i] += lower ? 0 : step;
            }
            else
            {
                var (low, high) = Rectangles[slot].Across;
                var share = (Given[i] - low) / (high - low);
                cells.Given[i] += lower ? (1 - share) * (Raise(low) - low) : share * (Raise(high) - high);
            }
        }

        return cells;

        double Raise(double edge) => edge is 0 or 1 ? edge : edge + step;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<double> Exponentials(ReadOnlySpan<double> logs)
    {
        var buffer = (_lanes ??= new()).Filled(logs);
        foreach (ref var value in buffer.Vectors)
        {
            value = LaneMath.Exp(value);
        }

        return buffer.Values;
    }

    private Cells Copy() => this with { Given = [.. Given], Low = [.. Low], High = [.. High] };

    /// <param name="Across">The side along which its strips lie.</param>
    /// <param name="End">Where they end, counted from the first rectangle's.</param>
    /// <param name="Count">The observations in it.</param>
    private record struct Rectangle(UnitRange Across, int End, int Count);
}
