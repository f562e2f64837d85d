namespace DependenceMonitor.Estimation;

/// <summary>Equal probability on each of a sample's values.</summary>
internal sealed class EmpiricalMargin(double[] sorted) : Margin(null)
{
    public override double Cdf(double x)
    {
        var (low, high) = (0, sorted.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = sorted[middle] <= x ? (middle + 1, high) : (low, middle);
        }

        return (double)low / sorted.Length;
    }

    public override double LogDensity(double x) =>
        throw new NotSupportedException("An empirical margin has no density.");

    // The allowance keeps a product such as 0.07 × 100, which rounds up, on its own step.
    private protected override double QuantileCore(double p) =>
        sorted[Math.Max(0, (int)Math.Ceiling(p * sorted.Length - 1e-9) - 1)];
}
