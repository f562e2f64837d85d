using System.Numerics.Tensors;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Minus the Cramér–von Mises distance, with the derivatives of Gauss and Newton. At the highest ranks of tied groups
/// the empirical copula is that of the untied values, so the closest copula has none of the bias that ties give a
/// likelihood on average ranks. It keeps its scratch space.
/// </summary>
internal sealed class DistanceObjective : IObjective
{
    // Under the null a distance is about 0.02, so this puts gains on the scale of a log-likelihood's.
    private const double Scale = 50;

    private FamilyKernel _kernel = null!;
    private bool _rough;
    private int _count;
    private double[] _empirical = [];
    private double[] _fitted = [];
    private double[] _first = [];
    private double[] _second = [];

    public Theta Lower => _kernel.Lower;

    public Theta Upper => _kernel.Upper;

    /// <param name="kernel">A kernel that has the points loaded.</param>
    /// <param name="dominated">For each point, the number of points with neither coordinate larger.</param>
    /// <param name="rough">Whether a rough CDF will do.</param>
    public DistanceObjective For(FamilyKernel kernel, ReadOnlySpan<int> dominated, bool rough)
    {
        (_kernel, _rough, _count) = (kernel, rough, dominated.Length);
        var empirical = Scratch.Take(ref _empirical, _count);
        for (var i = 0; i < empirical.Length; i++)
        {
            empirical[i] = (double)dominated[i] / _count;
        }

        return this;
    }

    public Taylor Evaluate(Theta theta)
    {
        Span<double> fitted = Scratch.Take(ref _fitted, _count), first = Scratch.Take(ref _first, _count);
        var second = Scratch.Take(ref _second, _count);
        _kernel.Cdf(theta, _rough)[.._count].CopyTo(fitted);
        var (a, b) = (Inward(theta.First, Upper.First), Inward(theta.Second, Upper.Second));
        Slopes(theta with { First = theta.First + a }, a, fitted, first);
        second.Clear();
        if (_kernel.Family.Parameters.Count > 1)
        {
            Slopes(theta with { Second = theta.Second + b }, b, fitted, second);
        }

        var gaps = fitted;
        TensorPrimitives.Subtract(_empirical.AsSpan(0, _count), fitted, gaps);
        return new Taylor(
            Value: -Dot(gaps, gaps) / 2,
            D1: Dot(gaps, first),
            D11: -Dot(first, first),
            D2: Dot(gaps, second),
            D12: -Dot(first, second),
            D22: -Dot(second, second));
    }

    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => 2 * Scale * TensorPrimitives.Dot(x, y);

    private static double Inward(double value, double upper) =>
        1e-7 * (1 + Math.Abs(value)) is var step && value + step <= upper ? step : -step;

    private void Slopes(Theta moved, double step, ReadOnlySpan<double> fitted, Span<double> slopes)
    {
        TensorPrimitives.Subtract(_kernel.Cdf(moved, _rough)[.._count], fitted, slopes);
        TensorPrimitives.Multiply(slopes, 1 / step, slopes);
    }
}
