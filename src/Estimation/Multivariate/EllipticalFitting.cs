using MathNet.Numerics.LinearAlgebra;

namespace DependenceMonitor.Estimation;

/// <summary>Fits the correlations of the Gaussian and Student copulas, and for Student's ν. For one thread.</summary>
/// <param name="family">Gaussian or Student.</param>
/// <param name="columns">The uniforms.</param>
/// <param name="sample">The ranks.</param>
internal sealed class EllipticalFitting(CopulaFamily family, UnitRange[][] columns, MultivariateSample sample)
{
    private readonly (int First, int Second)[] _pairs = [.. MultivariateElliptical.Pairs(columns.Length)];

    // The last solution, from which the next one starts.
    private Matrix<double>? _correlation;
    private double[]? _positions;

    /// <summary>
    /// The peak of the likelihood. Where some values are intervals, a row's likelihood is an integral over all of them,
    /// so it is the peak of the sum of the pairs' likelihoods.
    /// </summary>
    public double[] ByLikelihood()
    {
        if (!MultivariateSample.HaveCells(columns))
        {
            return WithNu(Correlations, LogLikelihood);
        }

        var pairs = Array.ConvertAll(_pairs, PairLikelihood);
        return Definite(WithNu(
            nu => Pairwise(pairs, nu),
            values => pairs.Select((pair, k) => pair([values[k], values[^1]])).Sum()));
    }

    /// <summary>Each correlation from its pair's first moment, which is τ, and then ν by likelihood.</summary>
    public double[] ByMoments()
    {
        var correlations =
            Definite([.. _pairs.Select(pair => double.SinPi(sample.Pair(pair.First, pair.Second).Kendall / 2 ?? 0))]);
        return WithNu(_ => correlations, LogLikelihood);
    }

    /// <summary>Where a falling slope crosses 0 in [0, 1]. Each end is worked out once.</summary>
    private static double Peak(Func<double, double> slope)
    {
        var (atEnd, atStart) = (slope(1), slope(0));
        return atEnd >= 0 ? 1
            : atStart <= 0 ? 0
            : Roots.Solve(x => x == 1 ? atEnd : x == 0 ? atStart : slope(x), 0, 0, 1, 1e-5);
    }

    private double LogLikelihood(double[] parameters) =>
        new MultivariateElliptical(family, columns.Length, parameters).LogTerms(columns).Sum();

    /// <summary>The correlations are solved for at each ν, which leaves a search in one dimension.</summary>
    private double[] WithNu(Func<double, double[]> correlationsAt, Func<double[], double> logLikelihood)
    {
        if (family == CopulaFamily.Gaussian)
        {
            return correlationsAt(double.PositiveInfinity);
        }

        // At their optimum the correlations' own changes have no first-order effect, so they can be held.
        var range = family.Parameters[1];
        double Slope(double position)
        {
            var (best, from, to) = (correlationsAt(range.At(position)), position - 1e-4, position + 1e-4);
            return (logLikelihood([.. best, range.At(to)]) - logLikelihood([.. best, range.At(from)]))
                / (Math.Min(to, 1) - Math.Max(from, 0));
        }

        var nu = range.At(Peak(Slope));
        return [.. correlationsAt(nu), nu];
    }

    /// <summary>
    /// At the optimum R = S + R·D·R for some diagonal D, where S is the scores' scatter, weighted for Student's family.
    /// That equation is iterated, with D chosen to keep the diagonal at 1.
    /// </summary>
    private double[] Correlations(double nu)
    {
        var (quantile, d) = (MultivariateElliptical.Quantiles(nu), columns.Length);
        var scores = Array.ConvertAll(columns, column => Array.ConvertAll(column, range => quantile(range.Low)));
        double[] weights = [.. columns[0].Select(_ => 1.0)];
        var r = _correlation ?? Normalised(Vectors.MeanProducts(scores, weights));
        for (var iteration = 0; iteration < 500; iteration++)
        {
            var factor = Factor(r);
            weights = double.IsFinite(nu) ? new EllipticalScores(scores, factor, nu).Weights : weights;
            var scatter = Vectors.MeanProducts(scores, weights);
            var diagonal = Factor(r.PointwiseMultiply(r)).Solve([.. scatter.Diagonal().Select(x => 1 - x)]);
            var change = scatter + r.MapIndexed((_, j, value) => value * diagonal[j]) * r - r;

            // A short sample leaves S far from a correlation matrix, and a full step would overshoot.
            r += change / Math.Max(1, 2 * diagonal.Max(Math.Abs) * d);
            if (change.Enumerate().Max(Math.Abs) < 1e-7)
            {
                break;
            }
        }

        _correlation = r;
        return [.. _pairs.Select(pair => r[pair.First, pair.Second])];
    }

    private Func<double[], double> PairLikelihood((int First, int Second) pair)
    {
        if (columns == sample.Ranges)
        {
            return RankLikelihood.Of(family, sample.Pair(pair.First, pair.Second));
        }

        var likelihood = new PairLikelihood(Cell.Of(columns[pair.First], columns[pair.Second]), Rotation.None);
        return values => likelihood.Of(family.Build(values));
    }

    private double[] Pairwise(Func<double[], double>[] likelihoods, double nu)
    {
        var (range, others) = (family.Parameters[0], double.IsFinite(nu) ? nu : 0);
        _positions = [.. likelihoods.Select((likelihood, k) =>
            Minimizer.Minimize(at => -likelihood([range.At(at[0]), others]), [_positions?[k] ?? 0.5], 1e-4).Point[0])];
        return Array.ConvertAll(_positions, range.At);
    }

    /// <summary>Correlations found pair by pair need not fit together. Then their eigenvalues are raised.</summary>
    private double[] Definite(double[] parameters)
    {
        var matrix = MultivariateElliptical.Matrix(columns.Length, parameters);
        if (Cholesky.Of(matrix, ridge: -1e-4) is not null)
        {
            return parameters;
        }

        var parts = CreateMatrix.DenseOfArray(matrix).Evd(Symmetricity.Symmetric);
        var raised = parts.EigenVectors.MapIndexed((_, j, x) => x * Math.Max(parts.EigenValues[j].Real, 0.01));
        var r = Normalised(raised.TransposeAndMultiply(parts.EigenVectors));
        return [.. _pairs.Select(pair => r[pair.First, pair.Second]), .. parameters[_pairs.Length..]];
    }

    private Cholesky Factor(Matrix<double> matrix) => Cholesky.Of(matrix.ToArray(), ridge: -1e-10)
        ?? throw new EstimationException(sample.Count <= columns.Length
            ? $"Correlations of {columns.Length} columns need more rows than that, and there are {sample.Count}."
            : "The ranks of one column follow from the others'. Leave it out.");

    private static Matrix<double> Normalised(Matrix<double> scatter) =>
        scatter.MapIndexed((i, j, value) => value / Math.Sqrt(scatter[i, i] * scatter[j, j]));
}
