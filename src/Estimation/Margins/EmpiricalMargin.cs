namespace DependenceMonitor.Estimation;

/// <summary>
/// Equal probability on each of a sample's values, or Kaplan and Meier's where some are capped. What lies beyond a
/// capped largest value stays at it.
/// </summary>
internal sealed class EmpiricalMargin(Variable observed) : Margin(null)
{
    private readonly double[] _sorted = observed.Sorted.Values;
    private readonly double[] _cdf = Variable.KaplanMeier(observed.Values.Length, observed.Sorted.Capped);
    private readonly bool _isEven = observed.Capped is null;

    /// <summary>The number of values, if they are equally likely.</summary>
    public int? EvenSteps => _isEven ? _sorted.Length : null;

    public override double Cdf(double x) =>
        CountUpTo(_sorted, x) is var count && count == _sorted.Length ? 1 : count == 0 ? 0 : _cdf[count - 1];

    public override double LogDensity(double x) =>
        throw new NotSupportedException("An empirical margin has no density.");

    // The allowance keeps a product such as 0.07 × 100, which rounds up, on its own step.
    private protected override double QuantileCore(double p) => _isEven
        ? _sorted[Math.Max(0, (int)Math.Ceiling(p * _sorted.Length - 1e-9) - 1)]
        : _sorted[Math.Min(CountUpTo(_cdf, Math.Max(p - 1e-12, 0)), _sorted.Length - 1)];

    private static int CountUpTo(double[] sorted, double x)
    {
        var (low, high) = (0, sorted.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sorted[middle] <= x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
