namespace DependenceMonitor.Estimation;

public sealed partial class CopulaFamily
{
    /// <summary>
    /// The family uv(1 + θψ(u)ψ(v))^p of a kernel of your own. Its parameters are θ and p, and the admissible θ are
    /// computed.
    /// </summary>
    /// <param name="name">What to call the family.</param>
    /// <param name="kernel">ψ on [0, 1]: smooth, finite, and 0 at 1.</param>
    /// <param name="derivative">ψ′. Without it, differences are used.</param>
    /// <exception cref="ArgumentException">The function is not such a kernel.</exception>
    public static CopulaFamily GeneralizedFgm(
        string name, Func<double, double> kernel, Func<double, double>? derivative = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(kernel);
        var size = Enumerable.Range(0, 101).Sum(i => Math.Abs(kernel(i / 100.0)));
        if (!double.IsFinite(size) || !(Math.Abs(kernel(1)) < 1e-12 * size))
        {
            throw new ArgumentException("A kernel must be finite, 0 at t = 1, and not 0 everywhere.", nameof(kernel));
        }

        // Closer to an end than this, differences are rounding noise.
        derivative ??= t => Derivatives.OnUnitInterval(kernel, Math.Clamp(t, 1e-6, 1 - 1e-6));
        return FgmFamilies.Symmetric(name, _ => t => (kernel(t), t == 0 ? 0 : t * derivative(t)));
    }
}
