using static DependenceMonitor.Estimation.Derivatives;

namespace DependenceMonitor.Estimation;

/// <summary>Each observation's log density, and on demand its slope in each column's uniform.</summary>
internal sealed record Sensitivities(double[] Terms, Func<double[][]> Slopes);

/// <summary>
/// Standard errors of a pseudo-likelihood estimate in any dimension. They allow for the margins having been estimated
/// by ranks, and hold when the family is wrong (Chen and Fan, 2006): the curvature and the cross derivatives are
/// taken as they are, not replaced by the products of scores that they equal under the model.
/// </summary>
internal static class RankSandwich
{
    /// <param name="at">Gives the sensitivities under some parameters.</param>
    /// <param name="parameters">The estimate.</param>
    /// <param name="steps">How far each parameter may be moved for a difference.</param>
    /// <param name="ranks">The doubled ranks of each column.</param>
    public static double[]? ByDifferences(
        Func<double[], Sensitivities> at, double[] parameters, double[] steps, int[][] ranks)
    {
        var (size, middle) = (parameters.Length, at(parameters).Terms.Average());
        var (curvature, influences) = (new double[size, size], new double[size][]);
        for (var j = 0; j < size; j++)
        {
            var (raised, lowered) = (Moved(parameters, j, steps[j]), Moved(parameters, j, -steps[j]));
            var (above, below) = (at(raised), at(lowered));
            var (slopesAbove, slopesBelow) = (above.Slopes(), below.Slopes());
            influences[j] = Influence(
                Between(above.Terms, below.Terms, steps[j]),
                column => Between(slopesAbove[column], slopesBelow[column], steps[j]),
                ranks);
            curvature[j, j] = (2 * middle - above.Terms.Average() - below.Terms.Average()) / (steps[j] * steps[j]);
            for (var k = 0; k < j; k++)
            {
                var both = 2 * middle - at(Moved(raised, k, steps[k])).Terms.Average()
                    - at(Moved(lowered, k, -steps[k])).Terms.Average();
                both -= curvature[j, j] * steps[j] * steps[j] + curvature[k, k] * steps[k] * steps[k];
                curvature[j, k] = curvature[k, j] = both / (2 * steps[j] * steps[k]);
            }
        }

        return Errors(curvature, influences);
    }

    /// <summary>An observation moves a score directly, and by raising the rank of every larger one.</summary>
    /// <param name="scores">By observation. They are overwritten.</param>
    /// <param name="slopes">Gives the scores' slopes in a column's uniform.</param>
    /// <param name="ranks">The doubled ranks of each column.</param>
    public static double[] Influence(double[] scores, Func<int, double[]> slopes, int[][] ranks)
    {
        for (var column = 0; column < ranks.Length; column++)
        {
            RankInfluence.AddMeanAbove(scores, ranks[column], slopes(column));
        }

        return scores;
    }

    /// <summary>The errors, or null if the parameters are not identified.</summary>
    /// <param name="curvature">Minus the mean second derivatives of the log density.</param>
    /// <param name="influences">By parameter, then by observation.</param>
    public static double[]? Errors(double[,] curvature, double[][] influences) => Cholesky.Of(curvature)?.Inverse()
        .Select(row => RankInfluence.StandardError(Vectors.Combine(row, influences))).ToArray();
}
