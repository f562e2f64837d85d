using System.Numerics.Tensors;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Standard errors of a pseudo-likelihood estimate that allow for the margins having been estimated by ranks (Genest,
/// Ghoudi and Rivest, 1995), in any dimension.
/// </summary>
internal sealed class RankSandwich
{
    // Both by parameter, then by observation.
    private readonly double[][] _scores;
    private readonly double[][] _influences;

    /// <param name="logDensityAt">Gives the log density under some parameters.</param>
    /// <param name="parameters">The estimate.</param>
    /// <param name="steps">How far each parameter may be moved for a difference.</param>
    /// <param name="ranks">The doubled ranks of each column.</param>
    public RankSandwich(
        Func<double[], Func<double[], double>> logDensityAt, double[] parameters, double[] steps, int[][] ranks)
    {
        var points = Ranks.PseudoObservations(ranks);
        _scores = [.. steps.Select((step, j) =>
        {
            var above = logDensityAt(Derivatives.Moved(parameters, j, step));
            var below = logDensityAt(Derivatives.Moved(parameters, j, -step));
            return Array.ConvertAll(points, point => (above(point) - below(point)) / (2 * step));
        })];

        // An observation also moves the estimate by raising the rank of every larger one.
        var logDensity = logDensityAt(parameters);
        _influences = Array.ConvertAll(_scores, score => score.ToArray());
        for (var column = 0; column < ranks.Length; column++)
        {
            var slopes = Array.ConvertAll(points, point =>
            {
                var step = 1e-4 * Math.Min(point[column], 1 - point[column]);
                return (logDensity(Derivatives.Moved(point, column, step))
                    - logDensity(Derivatives.Moved(point, column, -step))) / (2 * step);
            });
            foreach (var (score, influence) in _scores.Zip(_influences))
            {
                var throughRanks =
                    RankInfluence.MeanAbove(ranks[column], [.. score.Zip(slopes, (s, slope) => s * slope)]);
                TensorPrimitives.Subtract(influence, throughRanks, influence);
            }
        }
    }

    /// <summary>
    /// The errors of the first parameters, with the rest taken as known; null if they are not identified.
    /// </summary>
    public double[]? StandardErrors(int count)
    {
        var n = _scores[0].Length;
        var information = new double[count, count];
        for (var j = 0; j < count; j++)
        {
            for (var k = 0; k <= j; k++)
            {
                information[j, k] = information[k, j] = _scores[j].Zip(_scores[k], (a, b) => a * b).Average();
            }
        }

        if (Cholesky.Of(information) is not { } factor)
        {
            return null;
        }

        var effects = Enumerable.Range(0, n)
            .Select(i => factor.Solve([.. _influences.Take(count).Select(row => row[i])])).ToArray();
        return [.. Enumerable.Range(0, count)
            .Select(j => RankInfluence.StandardError(Array.ConvertAll(effects, effect => effect[j])))];
    }
}
