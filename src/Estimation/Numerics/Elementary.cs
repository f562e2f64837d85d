namespace DependenceMonitor.Estimation;

/// <summary>
/// Logarithms and exponentials that keep their relative accuracy. <c>double.LogP1</c> and <c>double.ExpM1</c> are the
/// naive formulas, and lose all of it near zero.
/// </summary>
internal static class Elementary
{
    private const double Ln2 = 0.6931471805599453;

    /// <summary>ln(1 + x).</summary>
    public static double Log1p(double x)
    {
        // The rounding error of 1 + x is known exactly, and its first-order effect is taken out again.
        var sum = 1 + x;
        return x is > -0.5 and < 1 ? Math.Log(sum) - (sum - 1 - x) / sum : Math.Log(sum);
    }

    /// <summary>eˣ − 1.</summary>
    public static double Expm1(double x)
    {
        var power = Math.Exp(x);
        if (Math.Abs(x) > 0.5)
        {
            return power - 1;
        }

        // The same rounding error enters the numerator and the denominator, and cancels.
        return power == 1 ? x : (power - 1) * (x / Math.Log(power));
    }

    /// <summary>ln(1 + eˣ).</summary>
    public static double Log1pExp(double x) => x > 0 ? x + Log1p(Math.Exp(-x)) : Log1p(Math.Exp(x));

    /// <summary>ln(1 − eˣ), for x ≤ 0.</summary>
    public static double Log1mExp(double x) => x > -Ln2 ? Math.Log(-Expm1(x)) : Log1p(-Math.Exp(x));

    /// <summary>ln|eˣ − 1|.</summary>
    public static double LogAbsExpm1(double x) => x > 30 ? x - Math.Exp(-x) : x < 0 ? Log1mExp(x) : Math.Log(Expm1(x));

    /// <summary>ln(eᵃ + eᵇ).</summary>
    public static double LogSumExp(double a, double b)
    {
        var larger = Math.Max(a, b);
        return double.IsInfinity(larger) ? larger : larger + Log1p(Math.Exp(Math.Min(a, b) - larger));
    }

    /// <summary>The nearest double strictly between 0 and 1.</summary>
    public static double Interior(double u) => Math.Clamp(u, 1e-300, 1 - 1.1102230246251565e-16);

    public static double Square(double x) => x * x;
}
