using System.Text.Json;
using DependenceMonitor.Estimation;

namespace DependenceMonitor.Cli;

/// <summary>A copula's density on a grid, one byte a cell, as <c>density.js</c> draws it.</summary>
internal static class DensityGrid
{
    public const int Size = 40;

    /// <summary>
    /// Row by row from v = 0, each 128 + 32 log₂ of the cell's mean density. That comes from the CDF, so it is finite
    /// in the corners and exists for a copula that lies on a curve.
    /// </summary>
    public static byte[] Of(Copula copula)
    {
        double[] Row(int row) =>
            [.. Enumerable.Range(0, Size + 1).Select(column => copula.Cdf((double)column / Size, (double)row / Size))];

        var cells = new byte[Size * Size];
        var below = Row(0);
        for (var row = 0; row < Size; row++)
        {
            var above = Row(row + 1);
            for (var column = 0; column < Size; column++)
            {
                var mass = above[column + 1] - above[column] - below[column + 1] + below[column];
                var level = 128 + 32 * Math.Log2(Math.Max(mass * Size * Size, 1e-9));
                cells[row * Size + column] = (byte)Math.Clamp(Math.Round(level), 0, 255);
            }

            below = above;
        }

        return cells;
    }

    public static void WriteDensity(this Utf8JsonWriter json, string name, Copula? copula)
    {
        if (copula is not null)
        {
            json.WriteBase64String(name, Of(copula));
        }
    }
}
