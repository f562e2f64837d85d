using MathNet.Numerics.LinearAlgebra;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Maximises the pseudo-likelihood of the Gaussian and Student copulas over all correlation matrices.
/// </summary>
internal static class EllipticalFitting
{
    public static double[] Gaussian(MultivariateSample sample) =>
        Correlations(sample, StandardNormal.Quantile, double.PositiveInfinity);

    /// <summary>The correlations are solved for at each ν, which leaves a search in one dimension.</summary>
    public static (double[] Parameters, bool OnBoundary) Student(MultivariateSample sample)
    {
        var range = CopulaFamily.Student.Parameters[1];
        double[] Profile(double nu) => [.. Correlations(sample, new StudentDistribution(nu).Quantile, nu), nu];
        double Likelihood(double[] parameters) =>
            sample.Points.Sum(
                new MultivariateElliptical(CopulaFamily.Student, sample.Dimension, parameters).LogDensityCore);

        // At their optimum the correlations' own changes have no first-order effect, so they can be held.
        double Slope(double position)
        {
            var best = Profile(range.At(position))[..^1];
            return Likelihood([.. best, range.At(position + 1e-4)]) - Likelihood([.. best, range.At(position - 1e-4)]);
        }

        var found = Slope(1) >= 0 ? 1 : Slope(0) <= 0 ? 0 : Roots.Solve(Slope, 0, 0, 1, 1e-6);
        return (Profile(range.At(found)), found is 0 or 1);
    }

    /// <summary>
    /// At the optimum R = S + R·D·R for some diagonal D, where S is the scores' scatter, weighted for Student's family.
    /// That equation is iterated, with D chosen to keep the diagonal at 1.
    /// </summary>
    private static double[] Correlations(MultivariateSample sample, Func<double, double> quantile, double nu)
    {
        var (n, d) = (sample.Count, sample.Dimension);
        double[][] scores = Array.ConvertAll(sample.Points, point => Array.ConvertAll(point, u => quantile(u)));
        var r = Normalised(Scatter(scores, _ => 1));
        for (var iteration = 0; iteration < 500; iteration++)
        {
            var factor = Factor(r);
            var scatter = Scatter(scores, x => double.IsFinite(nu) ? (nu + d) / (nu + factor.Whiten([.. x])) : 1);
            var diagonal = Factor(r.PointwiseMultiply(r)).Solve([.. scatter.Diagonal().Select(x => 1 - x)]);
            var change = scatter + r * Matrix<double>.Build.DenseOfDiagonalArray(diagonal) * r - r;

            // Heavy ties or a short sample leave S far from a correlation matrix, and a full step would overshoot.
            var length = 1 / Math.Max(1, 2 * diagonal.Max(Math.Abs) * d);
            r += length * change;
            if (change.Enumerate().Max(Math.Abs) < 1e-9)
            {
                break;
            }
        }

        return [.. MultivariateElliptical.Pairs(d).Select(pair => r[pair.First, pair.Second])];

        Cholesky Factor(Matrix<double> matrix) => Cholesky.Of(matrix.ToArray(), ridge: -1e-10) is null
            ? throw new EstimationException(n <= d
                ? $"Correlations of {d} columns need more than {d} observations, and there are {n}."
                : "The ranks of one column follow from the others'. Leave it out.")
            : Cholesky.Of(matrix.ToArray())!;
    }

    private static Matrix<double> Scatter(double[][] scores, Func<double[], double> weight)
    {
        var d = scores[0].Length;
        var sums = new double[d * d];
        foreach (var x in scores)
        {
            var share = weight(x) / scores.Length;
            for (var cell = 0; cell < sums.Length; cell++)
            {
                sums[cell] += share * x[cell / d] * x[cell % d];
            }
        }

        return Matrix<double>.Build.Dense(d, d, sums);
    }

    private static Matrix<double> Normalised(Matrix<double> scatter) =>
        scatter.MapIndexed((i, j, value) => value / Math.Sqrt(scatter[i, i] * scatter[j, j]));
}
