namespace DependenceMonitor.Estimation;

/// <summary>How many replicates a p-value takes.</summary>
/// <param name="Fewest">Always this many.</param>
/// <param name="Exceedances">Then no more, once this many have reached the observed statistic.</param>
/// <param name="Most">And never more than this.</param>
internal readonly record struct BootstrapPlan(int Fewest, int Exceedances, int Most);

/// <summary>
/// The replicates of a statistic, simulated only as far as a p-value needs them. They come in a fixed order, and a
/// p-value reads the same ones however many exist, so earlier use never changes an answer. Thread-safe.
/// </summary>
/// <param name="plan">How many replicates to use.</param>
/// <param name="next">Simulates the next replicate.</param>
internal sealed class NullDistribution(BootstrapPlan plan, Func<double> next)
{
    // Further replicates could not bring a p-value from here back to any level in use.
    private const double Negligible = 1e-10;

    private readonly Lock _gate = new();
    private readonly float[] _replicates = new float[plan.Most];
    private readonly ReplicateTail?[] _tails = new ReplicateTail?[8];
    private volatile int _count;

    /// <summary>
    /// Large p-values stop early (Besag and Clifford, 1991). Small ones come from an exponential tail fitted to the
    /// largest replicates, so they can lie far below 1/replicates, but never at 0.
    /// </summary>
    public (double PValue, int Replicates) PValue(double statistic)
    {
        var (threshold, reached, used) = ((float)(statistic * (1 - ReplicateTail.Slack)), 0, 0);
        for (int stage = 0, end = plan.Fewest; ; stage++, end = Math.Min(2 * end, plan.Most))
        {
            while (used < end)
            {
                reached += Replicate(used++) >= threshold ? 1 : 0;
                if (reached >= plan.Exceedances && used >= plan.Fewest)
                {
                    return (used == plan.Fewest ? (reached + 1.0) / (used + 1) : (double)reached / used, used);
                }
            }

            var tail = _tails[stage] ??= ReplicateTail.Fit(Array.ConvertAll(_replicates[..used], each => (double)each));
            var p = tail.Beyond(statistic) ?? (reached + 1.0) / (used + 1);
            if (p < Negligible || used == plan.Most)
            {
                return (p, used);
            }
        }
    }

    private float Replicate(int index)
    {
        if (index >= _count)
        {
            lock (_gate)
            {
                if (index == _count)
                {
                    _replicates[index] = Simulate();
                    _count = index + 1;
                }
            }
        }

        return _replicates[index];
    }

    /// <summary>
    /// A replicate that cannot be fitted or measured counts in the model's favour. It must take its place like any
    /// other, or the next caller would see a different sequence.
    /// </summary>
    private float Simulate()
    {
        try
        {
            return (float)next() is var value && float.IsFinite(value) ? value : float.MaxValue;
        }
        catch (Exception error) when (EstimationException.IsNumerical(error))
        {
            return float.MaxValue;
        }
    }
}
