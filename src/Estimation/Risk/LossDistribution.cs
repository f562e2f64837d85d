namespace DependenceMonitor.Estimation;

/// <summary>The loss on a weighted sum of two dependent variables, as weighted scenarios.</summary>
/// <remarks>
/// The scenarios are a Fibonacci lattice over u and the conditional probability of v, drawn towards the edges, where
/// the losses are. Every copula gets the same lattice, so a difference between two is not noise.
/// </remarks>
internal sealed class LossDistribution
{
    private readonly double[] _losses;
    private readonly double[] _weights;

    public LossDistribution(
        JointDistribution joint, LossTail tail, double weightX, double weightY, (int Size, int Stride) lattice)
    {
        if (!double.IsFinite(weightX + weightY))
        {
            throw new ArgumentOutOfRangeException(nameof(weightX), "The weights must be finite.");
        }

        var (size, sign) = (lattice.Size, tail == LossTail.Upper ? 1 : -1);
        (_losses, _weights) = (new double[size], new double[size]);
        for (var i = 0; i < size; i++)
        {
            var (u, outer) = TowardsEdges((i + 0.5) / size);
            var (p, inner) = TowardsEdges(((long)i * lattice.Stride % size + 0.5) / size);
            var v = joint.Copula.InverseConditional(u, p);
            _losses[i] = sign * (weightX * joint.X.Quantile(u) + weightY * joint.Y.Quantile(v));
            _weights[i] = outer * inner / size;
        }

        Array.Sort(_losses, _weights);
    }

    public static (int Size, int Stride) Quick => (2584, 1597);

    public static (int Size, int Stride) Fine => (121_393, 75_025);

    public RiskMeasures At(double level)
    {
        if (level is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(level), level, "The level must be in (0, 1), such as 0.99.");
        }

        var (remaining, mean) = (1 - level, 0.0);
        var i = _losses.Length - 1;
        for (; i > 0 && _weights[i] < remaining; i--)
        {
            remaining -= _weights[i];
            mean += _weights[i] / (1 - level) * _losses[i];
        }

        return new RiskMeasures(_losses[i], mean + remaining / (1 - level) * _losses[i]);
    }

    /// <summary>A map of the unit interval that is flat at both ends, and its derivative.</summary>
    private static (double Point, double Weight) TowardsEdges(double t) =>
        (Math.Clamp(t * t * t * (10 + t * (6 * t - 15)), 0, 1), 30 * Elementary.Square(t * (1 - t)));
}
