using System.Runtime.CompilerServices;

namespace DependenceMonitor.Estimation;

/// <summary>
/// The cells into which an observation's two ranks fall: a band by its place along the diagonal, and a step by its
/// distance from the diagonal among the others of that band. While nothing changes, a cell's chance is its area.
/// </summary>
internal static class RankGrid
{
    public const int Bands = 7;
    public const int Steps = 14;
    public const int Cells = Bands * Steps;

    // Finer bands gain under 5% of information on the usual families, and leave fewer peers to rank among.
    public static ReadOnlySpan<double> BandEdges => [0, 0.04, 0.15, 0.36, 0.64, 0.85, 0.96, 1];

    public static ReadOnlySpan<double> StepEdges =>
        [0, 0.04, 0.12, 0.24, 0.37, 0.5, 0.62, 0.73, 0.82, 0.89, 0.94, 0.97, 0.987, 0.996, 1];

    /// <summary>The same edges as places along the diagonal, if those are standard normal.</summary>
    public static double[] BandScores { get; } = Array.ConvertAll([.. BandEdges], StandardNormal.Quantile);

    /// <summary>And as distances from it.</summary>
    public static double[] StepScores { get; } =
        Array.ConvertAll([.. StepEdges], edge => StandardNormal.Quantile((1 + edge) / 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BandOf(double rank) => Locate(BandEdges, rank);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte CellOf(int band, double rank) => (byte)((band * Steps) + Locate(StepEdges, rank));

    /// <summary>The cell of a point whose places along and across the diagonal are standard normal.</summary>
    public static int CellOfScores(double along, double across) =>
        (Locate(BandScores, along) * Steps) + Locate(StepScores, Math.Abs(across));

    public static double AreaOf(int cell)
    {
        var (band, step) = Math.DivRem(cell, Steps);
        return (BandEdges[band + 1] - BandEdges[band]) * (StepEdges[step + 1] - StepEdges[step]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Locate(ReadOnlySpan<double> edges, double rank)
    {
        var index = 0;
        foreach (var edge in edges[1..^1])
        {
            index += rank >= edge ? 1 : 0;
        }

        return index;
    }
}
