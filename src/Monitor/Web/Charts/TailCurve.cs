using DependenceMonitor.Estimation;

namespace DependenceMonitor.Cli;

/// <summary>Tail concentration against tail size: the lower tail for q up to ½, and the upper tail beyond.</summary>
internal static class TailCurve
{
    // A share of fewer observations than this is mostly noise.
    private const int FewestInTail = 10;

    /// <summary>
    /// With <paramref name="opposite"/>, the lows of x are set against the highs of y, and the reverse.
    /// </summary>
    public static Curve Of(RankedSample sample, Copula? model, bool opposite)
    {
        double[] sizes = [.. Enumerable.Range(1, 99).Select(percent => percent / 100.0)];
        var curve = new Curve(sizes, new double[sizes.Length], new double[sizes.Length], new double[sizes.Length]);
        for (var i = 0; i < sizes.Length; i++)
        {
            var (q, highX) = (Math.Min(sizes[i], 1 - sizes[i]), sizes[i] > 0.5);
            var highY = highX != opposite;

            // With ties a tail holds more or less than q, and the model is asked about the shares that it does hold.
            var (a, b, both) = Shares(sample, q, highX, highY);
            var size = a > 0 && b > 0 ? (a + b) / 2 : double.NaN;
            curve.Observed[i] = size * sample.Count > FewestInTail - 0.5 ? both / size : double.NaN;
            curve.Model[i] = model is null ? double.NaN : CornerMass(model, a, b, highX, highY) / size;
            curve.Unrelated[i] = a * b / size;
        }

        return curve;
    }

    private static (double X, double Y, double Both) Shares(RankedSample sample, double q, bool highX, bool highY)
    {
        var (inX, inY, inBoth) = (0.0, 0.0, 0.0);
        var u = sample.U;
        var v = sample.V;
        for (var i = 0; i < u.Length; i++)
        {
            var (x, y) = ((highX ? 1 - u[i] : u[i]) <= q, (highY ? 1 - v[i] : v[i]) <= q);
            inX += x ? 1 : 0;
            inY += y ? 1 : 0;
            inBoth += x && y ? 1 : 0;
        }

        return (inX / u.Length, inY / u.Length, inBoth / u.Length);
    }

    private static double CornerMass(Copula model, double a, double b, bool highX, bool highY) => (highX, highY) switch
    {
        (false, false) => model.Cdf(a, b),
        (false, true) => a - model.Cdf(a, 1 - b),
        (true, false) => b - model.Cdf(1 - a, b),
        (true, true) => a + b - 1 + model.Cdf(1 - a, 1 - b),
    };
}
