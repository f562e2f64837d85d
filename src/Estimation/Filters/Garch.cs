using System.Buffers;
using System.Numerics.Tensors;

namespace DependenceMonitor.Estimation;

/// <summary>
/// GARCH(1, 1) with variance targeting. In units of the sample's mean square, the variance follows
/// h ← 1 − α − β + α x² + β h from h = 1.
/// </summary>
/// <param name="Alpha">The weight of the latest square; 0 when the sample shows no volatility clustering.</param>
/// <param name="Beta">The weight of the previous variance.</param>
/// <param name="LogUnit">The logarithm of the sample's root mean square.</param>
internal readonly record struct Garch(double Alpha, double Beta, double LogUnit)
{
    private const int FewestValues = 50;
    private const double MostPersistence = 0.999;
    private const double LeastAlpha = 0.002;
    private const int MostSteps = 20;

    // Values are cut at e^3.5 times their geometric mean, 18 standard deviations of normal data. A larger one would
    // own the quasi-likelihood.
    private const float LargestLog = 3.5f;

    // The likelihood ratio that clustering must reach. Constant variance passes it in about one sample in a hundred.
    private const double Significant = 8;

    public bool IsConstant => Alpha == 0;

    /// <summary>Maximises the Gaussian quasi-likelihood by Fisher scoring.</summary>
    /// <param name="logs">The logarithms of the values' distances from their centre, oldest first.</param>
    /// <param name="variance">The forecast for the value that follows them.</param>
    public static Garch Fit(ReadOnlySpan<float> logs, out double variance)
    {
        var buffer = ArrayPool<float>.Shared.Rent(logs.Length);
        var squares = buffer.AsSpan(0, logs.Length);
        var logUnit = ToUnitSquares(logs, squares);
        var best = Trial.At(0.08, 0.88, squares);
        for (var (step, length) = (0, 1.0); step < MostSteps && length > 0.05; step++)
        {
            var alpha = Math.Clamp(best.Alpha + (length * best.AlphaStep), LeastAlpha, 0.6);
            var beta = Math.Clamp(best.Beta + (length * best.BetaStep), 0, MostPersistence - alpha);
            var trial = Trial.At(alpha, beta, squares);
            var gain = best.Deviance - trial.Deviance;
            (best, length) = gain > 0 ? (trial, 1) : (best, length / 3);
            if (Math.Abs(gain) < 0.05)
            {
                break;
            }
        }

        // Constant variance has deviance n. Heavy tails inflate a quasi-likelihood ratio by half the squares' variance.
        var clustered = logs.Length >= FewestValues
            && logs.Length - best.Deviance > Significant * Math.Max(1, best.SquaresVariance / 2);
        ArrayPool<float>.Shared.Return(buffer);
        variance = clustered ? best.Forecast : 1;
        return clustered ? new Garch(best.Alpha, best.Beta, logUnit) : new Garch(0, 0, logUnit);
    }

    /// <summary>The variance that follows a value.</summary>
    public double Next(double variance, double logDistance) =>
        1 - Alpha - Beta + (Alpha * Math.Exp(2 * Math.Min(logDistance - LogUnit, LargestLog))) + (Beta * variance);

    private static double ToUnitSquares(ReadOnlySpan<float> logs, Span<float> squares)
    {
        // The second mean is of clamped values, so that one value of 1e300 cannot move it.
        var centre = TensorPrimitives.Average(logs);
        TensorPrimitives.Clamp(logs, centre - 20, centre + 20, squares);
        centre = TensorPrimitives.Average<float>(squares);
        TensorPrimitives.Subtract(logs, centre, squares);
        TensorPrimitives.Clamp(squares, -20, LargestLog, squares);
        TensorPrimitives.Multiply(squares, 2, squares);
        TensorPrimitives.Exp(squares, squares);
        var mean = TensorPrimitives.Average<float>(squares);
        TensorPrimitives.Divide(squares, mean, squares);
        return centre + (Math.Log(mean) / 2);
    }

    private readonly record struct Trial(
        double Alpha,
        double Beta,
        double Deviance,
        double AlphaStep,
        double BetaStep,
        double SquaresVariance,
        double Forecast)
    {
        public static Trial At(double alpha, double beta, ReadOnlySpan<float> squares)
        {
            double variance = 1, byAlpha = 0, byBeta = 0, product = 1, deviance = 0, dispersion = 0;
            double scoreAlpha = 0, scoreBeta = 0, alphaAlpha = 1e-6, alphaBeta = 0, betaBeta = 1e-6;
            foreach (double square in squares)
            {
                var precision = 1 / variance;
                var (surprise, a, b) = ((square * precision) - 1, byAlpha * precision, byBeta * precision);
                deviance += square * precision;
                dispersion += surprise * surprise;
                scoreAlpha += surprise * a;
                scoreBeta += surprise * b;
                alphaAlpha += a * a;
                alphaBeta += a * b;
                betaBeta += b * b;

                // One logarithm serves for many variances.
                product *= variance;
                if (product is < 1e-100 or > 1e100)
                {
                    (deviance, product) = (deviance + Math.Log(product), 1);
                }

                byAlpha = square - 1 + (beta * byAlpha);
                byBeta = variance - 1 + (beta * byBeta);
                variance = 1 - alpha - beta + (alpha * square) + (beta * variance);
            }

            var determinant = (alphaAlpha * betaBeta) - (alphaBeta * alphaBeta);
            var alphaStep = ((betaBeta * scoreAlpha) - (alphaBeta * scoreBeta)) / determinant;
            var betaStep = ((alphaAlpha * scoreBeta) - (alphaBeta * scoreAlpha)) / determinant;
            if (alpha + beta > MostPersistence - 1e-9 && alphaStep + betaStep > 0)
            {
                // At the bound on persistence, the way up is along it.
                alphaStep = (scoreAlpha - scoreBeta) / (alphaAlpha - (2 * alphaBeta) + betaBeta);
                betaStep = -alphaStep;
            }

            var usable = double.IsFinite(alphaStep + betaStep);
            return new Trial(
                alpha, beta, deviance + Math.Log(product), usable ? alphaStep : 0, usable ? betaStep : 0,
                dispersion / squares.Length, variance);
        }
    }
}
