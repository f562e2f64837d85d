namespace DependenceMonitor.Estimation;

/// <summary>The distribution of two variables, made of a copula and their margins.</summary>
/// <param name="Copula">How the variables depend on each other.</param>
/// <param name="X">The first variable's own distribution.</param>
/// <param name="Y">The second's.</param>
public sealed record JointDistribution(Copula Copula, Margin X, Margin Y)
{
    /// <summary>P(X ≤ x, Y ≤ y).</summary>
    public double Cdf(double x, double y) => Copula.Cdf(X.Cdf(x), Y.Cdf(y));

    /// <summary>The logarithm of the joint density.</summary>
    /// <exception cref="NotSupportedException">The copula or a margin has no density.</exception>
    public double LogDensity(double x, double y) =>
        X.LogDensity(x) + Y.LogDensity(y) + Copula.LogDensity(X.Cdf(x), Y.Cdf(y));

    /// <summary>Independent draws. The same seed gives the same draws.</summary>
    public (double[] X, double[] Y) Sample(int count, long seed)
    {
        var (u, v) = Copula.Sample(count, seed);
        return (Array.ConvertAll(u, X.Quantile), Array.ConvertAll(v, Y.Quantile));
    }

    /// <summary>
    /// The value at risk and the expected shortfall of a weighted sum of X and Y. No randomness is used. The
    /// shortfall is infinite if the losses of a margin have no mean.
    /// </summary>
    /// <param name="level">The confidence level, such as 0.99 for the worst 1% of outcomes.</param>
    /// <param name="tail">Which end of the sum is the loss.</param>
    /// <param name="weightX">The size of the position in X; negative if it is short.</param>
    /// <param name="weightY">The same for Y.</param>
    /// <exception cref="ArgumentOutOfRangeException">The level is not in (0, 1), or a weight is not finite.</exception>
    public RiskMeasures Risk(double level, LossTail tail, double weightX = 1, double weightY = 1) =>
        RiskByLine(level, tail, weightX, weightY).Total;

    /// <summary>The same as <see cref="Risk"/> to about 1%, in under a millisecond, for margins with a mean.</summary>
    internal RiskMeasures QuickRisk(double level, LossTail tail, double weightX = 1, double weightY = 1)
    {
        var (values, probabilities) = (RiskLattice.Quick.Scenarios(this), RiskLattice.Quick.Probabilities);
        var losses = new double[probabilities.Length];
        Vectors.AddScaled(losses, tail.Sign() * weightX, values);
        Vectors.AddScaled(losses, tail.Sign() * weightY, values.AsSpan(losses.Length));
        return SumRisk.Measure(losses, probabilities, 1 - level, new());
    }

    internal SumRisk RiskByLine(double level, LossTail tail, double weightX, double weightY)
    {
        var (values, probabilities) = (RiskLattice.Fine.Scenarios(this), RiskLattice.Fine.Probabilities);
        double[] weights = [tail.Sign() * weightX, tail.Sign() * weightY];
        return SumRisk.Of(values, weights, level, probabilities).WithTailsOf([X, Y], weights);
    }
}
