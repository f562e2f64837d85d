namespace DependenceMonitor.Estimation;

/// <summary>Searches a family's unit box (see <see cref="CopulaFamily.ParametersAt"/>).</summary>
internal static class ParameterSearch
{
    /// <summary>
    /// Minimises a function of the parameters, from a given position or else from a survey of the box.
    /// </summary>
    public static double[] Minimize(
        CopulaFamily family, RankedSample sample, Func<double[], double> loss, double[]? start, double tolerance = 1e-7)
    {
        double LossAt(double[] position) => loss(family.ParametersAt(position));

        if (start is not null)
        {
            return Minimizer.Minimize(LossAt, start, tolerance).Point;
        }

        var (point, value) = Starts(family, sample, LossAt).Select(from => Minimizer.Minimize(LossAt, from, tolerance))
            .MinBy(found => found.Value);

        // Differences are taken just inside an edge, and mislead where the family changes abruptly at the edge itself.
        return point.Length > 1 && IsOnBoundary(point) && Minimizer.SimplexSearch(LossAt, point, value) is var polished
            && polished.Value < value - tolerance ? polished.Point : point;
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

    /// <summary>
    /// The parameters' standard errors from an information matrix over the unit box, whose first coordinates are the
    /// family's.
    /// </summary>
    public static double[] ErrorsFrom(Cholesky information, CopulaFamily family, double[] position, double step) =>
    [
        .. family.ParametersAt(position).Select((value, j) => Math.Sqrt(
            information.Whiten(Derivatives.At(at => family.ParametersAt(at)[j], position, value, step).Gradient))),
    ];

    private static IEnumerable<double[]> Starts(CopulaFamily family, RankedSample sample, Func<double[], double> loss)
    {
        var size = family.Parameters.Count;
        if (size == 0)
        {
            return [[]];
        }

        if (size == 1)
        {
            // The very edge of a range can be flat or give a point no density, so the search starts inside it.
            var matching = Invert(family, copula => copula.Kendall, sample.Kendall ?? 0, [0], 1e-3)[0];
            double[] start = [Math.Clamp(matching, 0.005, 0.995)];

            // Under heavy ties there can be a peak of each sign.
            return family.Sign == 0 && sample.HasTies ? [start, [0.3], [0.7]] : [start];
        }

        IEnumerable<double[]> others = [[]];
        for (var i = 1; i < size; i++)
        {
            others = others.SelectMany(tail => new double[][] { [0.1, .. tail], [0.45, .. tail], [0.85, .. tail] });
        }

        // The best start for each of a few values of the first parameter. A smooth family of one sign has one peak.
        double[] firsts = family.FirstRange is not null
            ? [0.02, 0.5, 0.98]
            : family.Sign == 0 ? [0.4, 0.6] : [0.1, 0.45, 0.8];
        var starts = firsts.Select(first => others.Select(double[] (rest) => [first, .. rest]).MinBy(loss)!);
        return family is { Sign: not 0, HasDensity: true } ? [starts.MinBy(loss)!] : starts;
    }
}
