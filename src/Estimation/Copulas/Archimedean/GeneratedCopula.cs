namespace DependenceMonitor.Estimation;

/// <summary>An Archimedean copula that is known only by its generator and that generator's slope.</summary>
internal sealed class GeneratedCopula : ArchimedeanCopula
{
    private readonly Func<double, double> _logGenerator;
    private readonly Func<double, double> _logSlope;

    private GeneratedCopula(CopulaFamily family, Func<double, double> logGenerator, Func<double, double> logSlope)
        : base(family) => (_logGenerator, _logSlope) = (logGenerator, logSlope);

    // Both tails follow from the power at which φ varies at that end.
    public override double LowerTail
    {
        get
        {
            // Steep generators overflow, so the power is read at the smallest t where it can be.
            for (var t = 1e-256; t < 0.5; t = Math.Sqrt(t))
            {
                var power = t * Math.Exp(_logSlope(t) - _logGenerator(t));
                if (double.IsFinite(power))
                {
                    return Math.Pow(2, -1 / power);
                }
            }

            return 1;
        }
    }

    public override double UpperTail =>
        Math.Max(0, 2 - Math.Pow(2, 1e7 * Math.Exp(_logGenerator(1 - 1e-7) - _logSlope(1 - 1e-7))));

    public static GeneratedCopula Create(string name, Func<double, double> logGenerator, Func<double, double> logSlope)
    {
        // The zero curve has probability −φ(0)/φ′(0), so it has none if that ratio is still falling near 0.
        var singular = logGenerator(1e-8) - logSlope(1e-8) > logGenerator(1e-6) - logSlope(1e-6) - 0.05;
        GeneratedCopula? copula = null;
        var family = new CopulaFamily(name, _ => copula!) { HasDensity = !singular };
        return copula = new GeneratedCopula(family, logGenerator, logSlope);
    }

    internal override double CdfCore(double u, double v) =>
        InverseGenerator(Elementary.LogSumExp(_logGenerator(u), _logGenerator(v)));

    internal override double ConditionalCore(double u, double v) =>
        CdfCore(u, v) is > 0 and var level && _logSlope(u) - _logSlope(level) is var logRatio && !double.IsNaN(logRatio)
            ? Math.Exp(logRatio)
            : 0;

    // c = −φ″(C)φ′(u)φ′(v)/φ′(C)³, and φ″/φ′ is the derivative of the log slope.
    internal override double LogDensityCore(double u, double v)
    {
        var level = CdfCore(u, v);
        var value = Math.Log(Math.Max(0, -Derivatives.OnUnitInterval(_logSlope, level)))
            + _logSlope(u) + _logSlope(v) - 2 * _logSlope(level);

        // Where a user's generator overflows, nothing can be told from it.
        return level > 0 && double.IsFinite(value) ? value : double.NegativeInfinity;
    }

    internal override double LogGenerator(double t) => _logGenerator(t);

    internal override double LogSlope(double t) => _logSlope(t);
}
