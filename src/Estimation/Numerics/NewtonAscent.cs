namespace DependenceMonitor.Estimation;

/// <summary>Maximises a function within its bounds, by Newton's method with step halving.</summary>
internal static class NewtonAscent
{
    private const int MostEvaluations = 200;

    // A log-likelihood can rise by more than its quadratic model promises, but not by this many times, and this much.
    // The model is the truer the less it promises.
    private const double Surprise = 3, Leeway = 4;

    /// <param name="objective">The function, such as the log-likelihood of a kernel that has a sample loaded.</param>
    /// <param name="start">Where to start.</param>
    /// <param name="smallGain">
    /// A step that promises less than this is taken on trust, and is the last. The value is then off by about this to
    /// the power 3/2.
    /// </param>
    /// <param name="wanted">The search gives up, at the point where it is, once this value is out of reach.</param>
    /// <returns>The maximum, or null if the search does not settle.</returns>
    public static (Theta At, double Value)? Maximise(
        IObjective objective, Theta start, double smallGain, double wanted = double.NegativeInfinity)
    {
        var (lower, upper) = (objective.Lower, objective.Upper);
        var at = start.Clamp(lower, upper);
        var here = objective.Evaluate(at);
        for (var evaluations = 1; evaluations < MostEvaluations;)
        {
            var (step, concave) = Step(here, at, lower, upper);
            var (a, b) = (step.First, step.Second);
            var gain = here.D1 * a + here.D2 * b + 0.5 * (here.D11 * a * a + here.D22 * b * b) + here.D12 * a * b;
            if (!double.IsFinite(gain + here.Value))
            {
                return null;
            }

            if (Math.Abs(gain) < (concave ? smallGain : 1e-10))
            {
                return (Move(1), here.Value + gain);
            }

            if (concave && here.Value + Surprise * gain + Leeway * Math.Min(1, Math.Sqrt(gain)) < wanted)
            {
                return (at, here.Value);
            }

            for (var share = 1.0; evaluations++ < MostEvaluations; share /= 2)
            {
                var there = objective.Evaluate(Move(share));
                if (there.Value >= here.Value)
                {
                    (at, here) = (Move(share), there);
                    break;
                }
            }

            Theta Move(double share) => new(
                Land(at.First, share * a, lower.First, upper.First),
                Land(at.Second, share * b, lower.Second, upper.Second));
        }

        return null;
    }

    // Rounding must not leave a parameter a hair away from the bound that it was sent to.
    private static double Land(double from, double step, double lower, double upper) =>
        step <= lower - from ? lower : step >= upper - from ? upper : Math.Clamp(from + step, lower, upper);

    /// <summary>
    /// The step to the top of the quadratic model inside the box, and whether that model is the true one.
    /// </summary>
    public static (Theta Step, bool Concave) Step(Taylor t, Theta at, Theta lower, Theta upper)
    {
        var least = new Theta(lower.First - at.First, lower.Second - at.Second);
        var most = new Theta(upper.First - at.First, upper.Second - at.Second);

        // Where the surface is not concave, a model with the same scales but curved downwards still points uphill.
        var (p, q) = (Math.Max(Math.Abs(t.D11), 1e-9), Math.Max(Math.Abs(t.D22), 1e-9));
        var concave = t.D11 < 0 && t.D22 <= 0 && t.D12 * t.D12 < p * q;
        var r = concave ? -t.D12 : Math.Clamp(-t.D12, -0.9 * Math.Sqrt(p * q), 0.9 * Math.Sqrt(p * q));
        var free = new Theta((q * t.D1 - r * t.D2) / (p * q - r * r), (p * t.D2 - r * t.D1) / (p * q - r * r));
        var held = free.Clamp(least, most);
        if (held == free)
        {
            return (free, concave);
        }

        // The top lies on an edge that the free step crosses.
        var alongSecond = new Theta(held.First, (t.D2 - r * held.First) / q).Clamp(least, most);
        var alongFirst = new Theta((t.D1 - r * held.Second) / p, held.Second).Clamp(least, most);
        var step = Model(alongFirst) > Model(alongSecond) ? alongFirst : alongSecond;
        return (step, concave || (step.Second == 0 && t.D11 < 0) || (step.First == 0 && t.D22 < 0));

        double Model(Theta s) =>
            s.First * (t.D1 - 0.5 * p * s.First - r * s.Second) + s.Second * (t.D2 - 0.5 * q * s.Second);
    }
}
