using static DependenceMonitor.Estimation.Elementary;

namespace DependenceMonitor.Estimation;

/// <summary>
/// C = ψ(φ(u₁) + φ(u₂) + …), with the generator φ of a pair. Its inverse ψ is the Laplace transform of a shared factor,
/// the frailty, which is how it is sampled (Marshall and Olkin, 1988).
/// </summary>
internal abstract class MultivariateArchimedean(CopulaFamily family, int dimension, double theta)
    : MultivariateCopula(family, dimension, [theta])
{
    private readonly ArchimedeanCopula _pair = (ArchimedeanCopula)family.Build(theta);

    protected double Theta { get; } = theta;

    internal override double LogDensityCore(double[] u) => LogDerivative(LogTotal(u)) + u.Sum(_pair.LogSlope);

    internal override double[] Draw(SeededRandom random)
    {
        var frailty = LogFrailty(random);
        return [.. Enumerable.Range(0, Dimension).Select(_ => Inverse(Math.Log(random.NextExponential()) - frailty))];
    }

    private protected override double CdfCore(double[] u) => Inverse(LogTotal(u));

    /// <summary>
    /// The logarithms of a[k], k = 0…rows, after that many rounds of a[k] ← keep·a[k] + carry·a[k − 1] from a[0] = 1.
    /// </summary>
    protected static double[] LogTriangle(int rows, Func<int, int, (double Keep, double Carry)> weights)
    {
        double[] logs = [0, .. Enumerable.Repeat(double.NegativeInfinity, rows)];
        for (var row = 0; row < rows; row++)
        {
            for (var k = row + 1; k >= 0; k--)
            {
                var (keep, carry) = weights(row, k);
                logs[k] = LogSumExp(
                    k > row ? double.NegativeInfinity : Math.Log(keep) + logs[k],
                    k == 0 ? double.NegativeInfinity : Math.Log(carry) + logs[k - 1]);
            }
        }

        return logs;
    }

    /// <summary>ln Σ a[k]xᵏ from the logarithms of a and x.</summary>
    protected static double LogPolynomial(double[] logCoefficients, double logX) =>
        logCoefficients.Select((log, k) => log + k * logX).Aggregate(LogSumExp);

    /// <summary>ψ(s), from ln s.</summary>
    protected abstract double Inverse(double logS);

    /// <summary>The logarithm of the size of ψ's derivative of order d, from ln s.</summary>
    protected abstract double LogDerivative(double logS);

    protected abstract double LogFrailty(SeededRandom random);

    private double LogTotal(double[] u) => u.Select(_pair.LogGenerator).Aggregate(LogSumExp);
}

/// <summary>ψ = (1 + θs)^(−1/θ), with a gamma frailty.</summary>
internal sealed class MultivariateClayton(int dimension, double theta)
    : MultivariateArchimedean(CopulaFamily.Clayton, dimension, theta)
{
    private readonly double _logFactor = Enumerable.Range(0, dimension).Sum(k => Log1p(k * theta));

    protected override double Inverse(double logS) => Math.Exp(-Log1pExp(logS + Math.Log(Theta)) / Theta);

    protected override double LogDerivative(double logS) =>
        _logFactor - (1 / Theta + Dimension) * Log1pExp(logS + Math.Log(Theta));

    protected override double LogFrailty(SeededRandom random) => Math.Log(Theta) + random.NextLogGamma(1 / Theta);
}

/// <summary>ψ = exp(−s^(1/θ)), with a positive stable frailty.</summary>
internal sealed class MultivariateGumbel(int dimension, double theta)
    : MultivariateArchimedean(CopulaFamily.Gumbel, dimension, theta)
{
    // The derivative is ψ/s^d times a polynomial in s^(1/θ). This recurrence has no negative terms to cancel.
    private readonly double[] _polynomial = LogTriangle(dimension, (row, k) => (row - k / theta, 1 / theta));

    protected override double Inverse(double logS) => Math.Exp(-Math.Exp(logS / Theta));

    protected override double LogDerivative(double logS) =>
        LogPolynomial(_polynomial, logS / Theta) - Math.Exp(logS / Theta) - Dimension * logS;

    // Kanter's representation.
    protected override double LogFrailty(SeededRandom random)
    {
        var (angle, index) = (random.NextDouble(), 1 / Theta);
        return Theta == 1 ? 0 : Math.Log(double.SinPi(index * angle)) - Theta * Math.Log(double.SinPi(angle))
            + (Theta - 1) * Math.Log(double.SinPi((1 - index) * angle) / random.NextExponential());
    }
}

/// <summary>ψ = −ln(1 − z)/θ for z = (1 − e^−θ)e^−s, with a logarithmic frailty.</summary>
internal sealed class MultivariateFrank(int dimension, double theta)
    : MultivariateArchimedean(CopulaFamily.Frank, dimension, theta)
{
    // The derivative is a polylogarithm of negative order: z/(1 − z)^d times the Eulerian polynomial.
    private readonly double[] _eulerian = LogTriangle(dimension - 1, (row, k) => (k + 1, row + 1 - k));

    protected override double Inverse(double logS) => -LogComplement(logS) / Theta;

    protected override double LogDerivative(double logS)
    {
        var logZ = Log1mExp(-Theta) - Math.Exp(logS);
        return logZ + LogPolynomial(_eulerian, logZ) - Dimension * LogComplement(logS) - Math.Log(Theta);
    }

    // A geometric variable whose own parameter is random (Kemp). Once it is huge, rounding it down changes nothing.
    protected override double LogFrailty(SeededRandom random)
    {
        var log = Math.Log(random.NextExponential()) - LogRate(Theta * random.NextDouble());
        return log > 36 ? log : Math.Log(1 + Math.Floor(Math.Exp(log)));
    }

    /// <summary>ln(−ln(1 − e^−x)).</summary>
    private static double LogRate(double x) => x > 40 ? -x : Math.Log(-Log1mExp(-x));

    /// <summary>ln(1 − z), where z may be too close to 1 for a double.</summary>
    private double LogComplement(double logS) =>
        LogSumExp(logS, LogRate(Theta)) is var logGap && logGap < -40 ? logGap : Log1mExp(-Math.Exp(logGap));
}
