namespace DependenceMonitor.Estimation;

/// <summary>
/// Scenarios for a pair: a Fibonacci lattice over u and the conditional probability of v, drawn towards the edges,
/// where the losses are. Every copula gets the same lattice, so a difference between two is not noise.
/// </summary>
internal sealed class RiskLattice
{
    private readonly double[] _u, _chances;

    private RiskLattice(int size, int stride)
    {
        (_u, _chances, Probabilities) = (new double[size], new double[size], new double[size]);
        for (var i = 0; i < size; i++)
        {
            (_u[i], var outer) = TowardsEdges((i + 0.5) / size);
            (_chances[i], var inner) = TowardsEdges(((long)i * stride % size + 0.5) / size);
            Probabilities[i] = outer * inner / size;
        }
    }

    public static RiskLattice Quick => field ??= new(2584, 1597);

    public static RiskLattice Fine => field ??= new(121_393, 75_025);

    /// <summary>The probability of each scenario.</summary>
    public double[] Probabilities { get; }

    /// <summary>The values of x and then those of y.</summary>
    public double[] Scenarios(JointDistribution joint)
    {
        var values = new double[2 * _u.Length];
        Span<double> x = values.AsSpan(0, _u.Length), y = values.AsSpan(_u.Length);
        if (!TryInvertAtOnce(joint, x, y))
        {
            for (var i = 0; i < y.Length; i++)
            {
                y[i] = joint.Copula.InverseConditional(_u[i], _chances[i]);
            }
        }

        for (var i = 0; i < y.Length; i++)
        {
            (x[i], y[i]) = (joint.X.Quantile(_u[i]), joint.Y.Quantile(y[i]));
        }

        return values;
    }

    /// <summary>A map of the unit interval that is flat at both ends, and its derivative.</summary>
    private static (double Point, double Weight) TowardsEdges(double t) =>
        (Elementary.Interior(t * t * t * (10 + t * (6 * t - 15))), 30 * Elementary.Square(t * (1 - t)));

    /// <summary>An empirical margin needs v only to its own steps, which a kernel finds several times faster.</summary>
    private bool TryInvertAtOnce(JointDistribution joint, Span<double> u, Span<double> v)
    {
        if (joint.Y is not EmpiricalMargin { EvenSteps: { } steps } || joint.Copula.Parameters.Count == 0
            || joint.Copula.KernelFor(steps, out var theta) is not { } kernel)
        {
            return false;
        }

        var (flipsU, flipsV) = (joint.Copula.Rotation.FlipsU(), joint.Copula.Rotation.FlipsV());
        for (var i = 0; i < u.Length; i++)
        {
            u[i] = flipsU ? Elementary.Interior(1 - _u[i]) : _u[i];
            v[i] = flipsV ? Elementary.Interior(1 - _chances[i]) : _chances[i];
        }

        kernel.InvertConditionals(theta, u, v, steps);
        for (var i = 0; i < v.Length && flipsV; i++)
        {
            v[i] = 1 - v[i];
        }

        return true;
    }
}
