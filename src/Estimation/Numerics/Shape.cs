namespace DependenceMonitor.Estimation;

/// <summary>Checks on a grid that a user's function has the shape that a construction needs.</summary>
internal static class Shape
{
    public static bool IsConvex(Func<double, double> function, double from, double to)
    {
        var values = Tabulate(function, from, to, 1000);
        return !values.Any(double.IsNaN) && Bends(values).Select((bend, i) => bend / Math.Abs(values[i]))
            .All(relative => !(relative < -1e-9));
    }

    /// <summary>At a kink, second differences shrink like the step; elsewhere, like its square.</summary>
    public static bool HasKink(Func<double, double> function, double from, double to) =>
        Bends(Tabulate(function, from, to, 16_000)).Max()
            > Bends(Tabulate(function, from, to, 1000)).Max() / 64 + 1e-12;

    private static double[] Tabulate(Func<double, double> function, double from, double to, int steps) =>
        [.. Enumerable.Range(0, steps + 1).Select(i => function(double.Lerp(from, to, (double)i / steps)))];

    private static IEnumerable<double> Bends(double[] values) =>
        Enumerable.Range(0, values.Length - 2).Select(i => values[i] - 2 * values[i + 1] + values[i + 2]);
}
