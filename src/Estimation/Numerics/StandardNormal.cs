using MathNet.Numerics;

namespace DependenceMonitor.Estimation;

/// <summary>The standard normal distribution, with relative accuracy in the lower tail.</summary>
internal static class StandardNormal
{
    public static double LogDensity(double z) => -0.5 * z * z - Constants.LogSqrt2Pi;

    public static double Cdf(double z) => 0.5 * SpecialFunctions.Erfc(-z * Constants.Sqrt1Over2);

    public static double LogCdf(double z)
    {
        if (z > -25)
        {
            return z > 0 ? Elementary.Log1p(-Cdf(-z)) : Math.Log(Cdf(z));
        }

        // The CDF is about to underflow, and the asymptotic series of Mills' ratio has become exact.
        var r = 1 / (z * z);
        var series = 1 - r * (1 - 3 * r * (1 - 5 * r * (1 - 7 * r * (1 - 9 * r * (1 - 11 * r)))));
        return LogDensity(z) + Math.Log(series / -z);
    }

    public static double Quantile(double p) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * p);
}
