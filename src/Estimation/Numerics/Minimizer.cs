namespace DependenceMonitor.Estimation;

/// <summary>Finds a local minimum of a function of a few variables, each between 0 and 1.</summary>
internal static class Minimizer
{
    private const double DifferenceStep = 2e-5;
    private const double LongestStep = 0.2;

    /// <summary>
    /// Newton's method with the variables that press on a bound held there. It stops when a step would gain less than
    /// <paramref name="tolerance"/>. The function may be infinite or NaN where it is undefined.
    /// </summary>
    public static (double[] Point, double Value) Minimize(
        Func<double[], double> function, double[] start, double tolerance = 1e-8)
    {
        var (point, value) = (start, function(start));
        for (var iteration = 0; iteration < 100 && point.Length > 0; iteration++)
        {
            if (NewtonStep(function, point, value) is not var (step, gain))
            {
                return CompassSearch(function, point, value, tolerance);
            }

            var before = value;
            for (var length = 1.0; length > 1e-4 && value == before && gain > 0; length /= 3)
            {
                var trial = Advance(point, step, length);
                var trialValue = function(trial);
                if (trialValue < value)
                {
                    (point, value) = (trial, trialValue);
                }
                else if (gain < tolerance)
                {
                    break;
                }
            }

            if (gain < tolerance)
            {
                break;
            }

            if (before - value < 0.01 * tolerance)
            {
                return CompassSearch(function, point, value, tolerance);
            }
        }

        return (point, value);
    }

    private static (double[] Step, double Gain)? NewtonStep(Func<double[], double> function, double[] point, double value)
    {
        // Differences are taken just inside the box, and the gradient is carried back to the point.
        var size = point.Length;
        var centre = Array.ConvertAll(point, x => Math.Clamp(x, DifferenceStep, 1 - DifferenceStep));
        var centreValue = centre.AsSpan().SequenceEqual(point) ? value : function(centre);
        var (gradient, hessian) = Derivatives.At(function, centre, centreValue, DifferenceStep);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                gradient[i] += hessian[i, j] * (point[j] - centre[j]);
            }
        }

        if (!double.IsFinite(value + gradient.Sum()))
        {
            return null;
        }

        for (var i = 0; i < size; i++)
        {
            if ((point[i] <= 0 && gradient[i] > 0) || (point[i] >= 1 && gradient[i] < 0))
            {
                gradient[i] = 0;
                for (var j = 0; j < size; j++)
                {
                    hessian[i, j] = hessian[j, i] = i == j ? 1 : 0;
                }
            }
        }

        // A growing ridge makes the Hessian positive definite and turns a long step towards steepest descent.
        var firstRidge = 0.01 * gradient.Max(Math.Abs) + 1e-12;
        for (var ridge = 0.0; double.IsFinite(ridge); ridge = Math.Max(3 * ridge, firstRidge))
        {
            if (Cholesky.Of(hessian, ridge)?.Solve(gradient) is { } step && step.Max(Math.Abs) <= LongestStep)
            {
                return (step, 0.5 * step.Zip(gradient, (s, g) => s * g).Sum());
            }
        }

        return null;
    }

    private static double[] Advance(double[] point, double[] step, double length) =>
        [.. point.Select((x, i) => Math.Clamp(x - length * step[i], 0, 1))];

    /// <summary>Needs no derivatives, so it carries on at a kink or at the edge of the function's domain.</summary>
    private static (double[], double) CompassSearch(
        Func<double[], double> function, double[] point, double value, double tolerance)
    {
        value = double.IsNaN(value) ? double.PositiveInfinity : value;
        var length = 0.05;
        for (var sweep = 0; sweep < 200 && length > 1e-7; sweep++)
        {
            var before = value;
            for (var move = 0; move < 2 * point.Length; move++)
            {
                var trial = Derivatives.Moved(point, move / 2, move % 2 == 0 ? length : -length);
                trial[move / 2] = Math.Clamp(trial[move / 2], 0, 1);
                var trialValue = function(trial);
                if (trialValue < value)
                {
                    (point, value) = (trial, trialValue);
                }
            }

            length *= before - value > tolerance ? 1 : 0.25;
        }

        return (point, value);
    }
}
