using System.Buffers;

namespace DependenceMonitor.Estimation;

/// <summary>The risk of a weighted sum of lines, and what each line brings to it.</summary>
/// <param name="Total">The risk of the sum.</param>
/// <param name="Contributions">
/// Each line's mean loss over the sum's worst outcomes (Euler's allocation). They add up to the sum's shortfall.
/// </param>
/// <param name="StandAlone">The risk of each weighted line by itself.</param>
internal sealed record SumRisk(RiskMeasures Total, double[] Contributions, RiskMeasures[] StandAlone)
{
    /// <summary>How much smaller the sum's shortfall is than the lines' own shortfalls together.</summary>
    public double Diversification => StandAlone.Sum(line => line.ExpectedShortfall) - Total.ExpectedShortfall;

    /// <summary>Measures simulated or observed scenarios, in about linear time.</summary>
    /// <param name="values">One line's scenarios after another's.</param>
    /// <param name="weights">What turns each line's value into a loss: negative where low values are losses.</param>
    /// <param name="level">The confidence level, such as 0.99.</param>
    /// <param name="probabilities">Those of the scenarios, which add up to about 1. By default they are equal.</param>
    /// <exception cref="ArgumentOutOfRangeException">The level is not in (0, 1), or a weight is not finite.</exception>
    public static SumRisk Of(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> weights,
        double level,
        ReadOnlySpan<double> probabilities = default)
    {
        if (level is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(level), level, "The level must be in (0, 1), such as 0.99.");
        }

        if (!double.IsFinite(weights.ToArray().Sum()))
        {
            throw new ArgumentOutOfRangeException(nameof(weights), "The weights must be finite.");
        }

        var count = values.Length / weights.Length;
        var rented = ArrayPool<double>.Shared.Rent(4 * count);
        Span<double> sums = rented.AsSpan(0, count), losses = rented.AsSpan(count, count);
        Span<double> shares = rented.AsSpan(2 * count, count), equal = rented.AsSpan(3 * count, count);
        equal.Fill(1.0 / count);
        probabilities = probabilities.IsEmpty ? equal : probabilities;

        var (worst, standAlone) = (new PriorityQueue<double, double>(), new RiskMeasures[weights.Length]);
        sums.Clear();
        for (var line = 0; line < weights.Length; line++)
        {
            losses.Clear();
            Vectors.AddScaled(losses, weights[line], values.Slice(line * count, count));
            Vectors.AddScaled(sums, 1, losses);
            standAlone[line] = Measure(losses, probabilities, 1 - level, worst);
        }

        var (total, contributions) = (Measure(sums, probabilities, 1 - level, worst), new double[weights.Length]);
        ShareOutTail(sums, probabilities, 1 - level, total.ValueAtRisk, shares);
        for (var line = 0; line < weights.Length; line++)
        {
            contributions[line] = weights[line] * Vectors.Dot(values.Slice(line * count, count), shares);
        }

        ArrayPool<double>.Shared.Return(rented);
        return new SumRisk(total, contributions, standAlone);
    }

    /// <summary>Scenarios always have a mean. A shortfall is infinite where a margin's losses have none.</summary>
    public SumRisk WithTailsOf(IReadOnlyList<Margin> margins, double[] weights)
    {
        bool[] endless =
            [.. margins.Zip(weights, (margin, by) => by != 0 && margin.TailIndex(LossTails.OfWeight(by)) <= 1)];
        return new SumRisk(
            Infinite(Total, endless.Contains(true)),
            [.. Contributions.Zip(endless, (value, isEndless) => isEndless ? double.PositiveInfinity : value)],
            [.. StandAlone.Zip(endless, Infinite)]);

        static RiskMeasures Infinite(RiskMeasures risk, bool isEndless) =>
            isEndless ? risk with { ExpectedShortfall = double.PositiveInfinity } : risk;
    }

    /// <summary>The queue keeps the probabilities of the fewest worst losses that more than fill the tail.</summary>
    public static RiskMeasures Measure(
        ReadOnlySpan<double> losses, ReadOnlySpan<double> chances, double tail, PriorityQueue<double, double> worst)
    {
        // The allowance keeps one of a hundred scenarios from overfilling a tail of 1% by a rounding error.
        var (full, held, threshold) = (tail * (1 + 1e-9), 0.0, double.NegativeInfinity);
        worst.Clear();
        for (var i = 0; i < losses.Length; i++)
        {
            if (held <= full || losses[i] > threshold)
            {
                worst.Enqueue(chances[i], losses[i]);
                held += chances[i];
                while (worst.TryPeek(out var least, out threshold) && held - least > full)
                {
                    held -= worst.Dequeue();
                }
            }
        }

        var excess = 0.0;
        foreach (var (probability, loss) in worst.UnorderedItems)
        {
            excess += probability / tail * (loss - threshold);
        }

        return new RiskMeasures(threshold, threshold + excess);
    }

    /// <summary>Each scenario's share of the tail. Those at the value at risk divide what is left.</summary>
    private static void ShareOutTail(
        ReadOnlySpan<double> sums, ReadOnlySpan<double> chances, double tail, double threshold, Span<double> shares)
    {
        double beyond = 0, at = 0;
        for (var i = 0; i < sums.Length; i++)
        {
            beyond += sums[i] > threshold ? chances[i] : 0;
            at += sums[i] == threshold ? chances[i] : 0;
        }

        var part = at > 0 ? (tail - beyond) / at : 0;
        for (var i = 0; i < sums.Length; i++)
        {
            shares[i] = chances[i] / tail * (sums[i] > threshold ? 1 : sums[i] == threshold ? part : 0);
        }
    }
}
