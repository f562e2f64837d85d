namespace DependenceMonitor.Estimation;

/// <summary>Searches a family's unit box (see <see cref="CopulaFamily.ParametersAt"/>).</summary>
internal static class ParameterSearch
{
    /// <summary>Minimises a function of the parameters, from a given position or else from a survey of the box.</summary>
    public static double[] Minimize(
        CopulaFamily family, RankedSample sample, Func<double[], double> loss, double[]? start, double tolerance = 1e-7)
    {
        double LossAt(double[] position) => loss(family.ParametersAt(position));

        var starts = start is null ? Starts(family, sample, LossAt) : [start];
        return starts.Select(from => Minimizer.Minimize(LossAt, from, tolerance)).MinBy(found => found.Value).Point;
    }

    /// <summary>Moves the first coordinate until a measure has the target value, or as near to it as it gets.</summary>
    public static double[] Invert(
        CopulaFamily family, Func<Copula, double> measure, double target, double[] position, double tolerance = 1e-11)
    {
        double[] With(double first) => [first, .. position[1..]];
        return With(Roots.Solve(x => measure(family.Build(family.ParametersAt(With(x)))), target, 0, 1, tolerance));
    }

    public static bool IsOnBoundary(double[] position) => position.Any(x => x is < 1e-7 or > 1 - 1e-7);

    /// <summary>For each parameter, a step for central differences that stays well inside the fitting bounds.</summary>
    public static double[] DifferenceSteps(CopulaFamily family, double[] parameters)
    {
        var position = family.PositionOf(parameters);
        return [.. position.Select((x, i) => Math.Abs(parameters[i]
            - family.ParametersAt(Derivatives.Moved(position, i, Math.Min(1e-5, Math.Min(x, 1 - x) / 20)))[i]))];
    }

    private static IEnumerable<double[]> Starts(CopulaFamily family, RankedSample sample, Func<double[], double> loss)
    {
        var size = family.Parameters.Count;
        if (size < 2)
        {
            // The very edge of a range can be flat or give a point no density, so the search starts inside it.
            var matching = size == 0 ? [] : Invert(family, copula => copula.Kendall, sample.Kendall ?? 0, [0], 1e-3);
            return [Array.ConvertAll(matching, x => Math.Clamp(x, 0.005, 0.995))];
        }

        IEnumerable<double[]> grid = [[]];
        for (var i = 0; i < size; i++)
        {
            grid = grid.SelectMany(tail => new double[][] { [0.1, .. tail], [0.45, .. tail], [0.8, .. tail] });
        }

        // A family whose first range depends on its other parameters tends to have several optima.
        return grid.OrderBy(loss).Take(family.FirstRange is null ? 1 : 3);
    }
}
