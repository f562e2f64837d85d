using MathNet.Numerics;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Student's t with real degrees of freedom. MathNet's quantile is slow, is off by 3e-4 near the median and throws in
/// the far tails.
/// </summary>
internal sealed class StudentDistribution
{
    // Quantiles are capped so that their squares stay finite.
    private const double Largest = 1e150;

    private readonly double _nu;
    private readonly double _logBeta;
    private readonly double _logPeak;

    public StudentDistribution(double degreesOfFreedom)
    {
        _nu = degreesOfFreedom;
        _logBeta = 0.5 * Math.Log(Math.PI) - LogGammaRatio(_nu / 2);
        _logPeak = -_logBeta - 0.5 * Math.Log(_nu);
    }

    public double LogDensity(double t) => _logPeak - 0.5 * (_nu + 1) * Elementary.Log1p(t * t / _nu);

    public double Cdf(double t)
    {
        var tail = Tail(Math.Min(Math.Abs(t), Largest), out _);
        return t > 0 ? 1 - tail : tail;
    }

    public double Quantile(double p) => p > 0.5 ? TailQuantile(1 - p) : -TailQuantile(p);

    /// <summary>ln Γ(a + ½) − ln Γ(a). The difference of the logarithms cancels for large a.</summary>
    private static double LogGammaRatio(double a)
    {
        if (a < 25)
        {
            return SpecialFunctions.GammaLn(a + 0.5) - SpecialFunctions.GammaLn(a);
        }

        var r = 1 / (a * a);
        return 0.5 * Math.Log(a) - (1.0 / 8 - r * (1.0 / 192 - r * (1.0 / 640 - r * 17 / 14336))) / a;
    }

    /// <summary>The continued fraction of the incomplete beta function, by its three-term recurrence.</summary>
    private static double BetaFraction(double a, double b, double x)
    {
        double previousTop = 1, previousBottom = 1, top = 1, bottom = 1 - (a + b) * x / (a + 1);
        for (var m = 1; m < 2000; m++)
        {
            var even = m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m));
            var odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1));
            var (evenTop, evenBottom) = (top + even * previousTop, bottom + even * previousBottom);
            var scale = 1 / (evenBottom + odd * bottom);
            var next = (evenTop + odd * top) * scale;
            if (m > 1 && Math.Abs(next - top) <= 2e-15 * next)
            {
                return next;
            }

            (previousTop, previousBottom, top, bottom) = (evenTop * scale, evenBottom * scale, next, 1);
        }

        return top;
    }

    /// <summary>P(T &gt; t) for t ≥ 0, and t times the density there.</summary>
    private double Tail(double t, out double scaledDensity)
    {
        var square = t * t;
        var share = square / (_nu + square);
        scaledDensity = Math.Exp(-0.5 * _nu * Elementary.Log1p(square / _nu) - _logBeta) * Math.Sqrt(share);

        // Each form converges quickly on its own side, and the first keeps small tails accurate.
        return square > Math.Min(_nu, 9)
            ? scaledDensity * BetaFraction(_nu / 2, 0.5, _nu / (_nu + square)) / _nu
            : 0.5 - scaledDensity * BetaFraction(0.5, _nu / 2, share);
    }

    private double TailQuantile(double p)
    {
        if (p <= 0)
        {
            return double.PositiveInfinity;
        }

        if (0.5 - p < 1e-8)
        {
            return (0.5 - p) * Math.Exp(-_logPeak);
        }

        // Halley's method on ln(tail) against ln t, which is concave and nearly straight far out.
        var t = Math.Min(Guess(p), Largest);
        for (var iteration = 0; iteration < 60; iteration++)
        {
            var tail = Tail(t, out var scaledDensity);
            var slope = scaledDensity / tail;
            var newton = Math.Log(tail / p) / slope;
            var bend = 1 + slope - (_nu + 1) * (t * t / (_nu + t * t));
            var step = tail > 0 ? Math.Clamp(newton / Math.Max(0.5, 1 + 0.5 * newton * bend), -5, 5) : -0.05;
            t = Math.Min(t * Math.Exp(step), Largest);
            if (Math.Abs(step) < 1e-5 || t == Largest)
            {
                break;
            }
        }

        return t;
    }

    private double Guess(double p)
    {
        // Far out the tail is a power of x = ν/(ν + t²); elsewhere t is a small correction to the normal quantile.
        var x = Math.Exp(2 / _nu * (Math.Log(p * _nu) + _logBeta));
        if (x < 0.6)
        {
            x *= 1 - x / (_nu + 2);
            return Math.Sqrt(_nu * (1 - x) / x);
        }

        if (_nu < 1)
        {
            return (0.5 - p) * Math.Exp(-_logPeak);
        }

        var z = -StandardNormal.Quantile(p);
        var s = z * z;
        var third = (((3 * s + 19) * s + 17) * s - 15) / 384;
        return z * (1 + ((s + 1) / 4 + (((5 * s + 16) * s + 3) / 96 + third / _nu) / _nu) / _nu);
    }
}
