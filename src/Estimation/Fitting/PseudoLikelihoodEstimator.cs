namespace DependenceMonitor.Estimation;

/// <summary>Maximises the likelihood of the pseudo-observations, with heavy ties and caps as intervals.</summary>
internal sealed class PseudoLikelihoodEstimator() : Estimator("pseudo-likelihood")
{
    private const double SmallGain = 1e-6;

    // A likelihood can have several peaks with fewer observations outside the largest group of ties.
    private const int SmallSample = 200;

    /// <summary>
    /// The parameters and the log-likelihood at the peak: the highest, or the one nearest a start. If the peak is far
    /// lower than what is wanted, any point below it may be returned.
    /// </summary>
    public static (double[] Parameters, double LogLikelihood) Maximize(
        CopulaFamily family,
        RankedSample sample,
        Rotation rotation,
        IReadOnlyList<double>? start = null,
        double wanted = double.NegativeInfinity)
    {
        var tau = Math.Clamp(rotation.Sign() * (sample.Kendall ?? 0), -0.99, 0.99);
        if (family.KernelFor(sample.Count) is { } kernel)
        {
            if (family.Parameters.Count == 0)
            {
                return ([], 0);
            }

            var objective = new RankLikelihood(kernel, sample.Censored, rotation);
            var from = start is null ? kernel.Start(tau) : kernel.FromParameters(start);
            var isSmall = sample.OutsideLargestGroup < SmallSample;
            var best = NewtonAscent.Maximise(objective, from, SmallGain, isSmall ? double.NegativeInfinity : wanted);
            foreach (var other in start is null && isSmall ? kernel.OtherStarts(tau) : [])
            {
                var found = NewtonAscent.Maximise(objective, other, SmallGain);
                best = best is null || found?.Value > best.Value.Value ? found : best;
            }

            if (best is var (theta, value))
            {
                return (kernel.ToParameters(theta), value);
            }
        }

        var likelihood = RankLikelihood.Of(family, sample, rotation);
        var parameters = family.ParametersAt(ParameterSearch.Minimize(
            family, tau, values => -likelihood(values), start is null ? null : family.PositionOf(start)));
        return (parameters, likelihood(parameters));
    }

    internal override Copula Refit(CopulaFit fit, RankedSample replicate)
    {
        var (family, rotation) = (fit.Copula.Family, fit.Copula.Rotation);
        return family.Build(Maximize(family, replicate, rotation, fit.Copula.Parameters).Parameters).Rotate(rotation);
    }

    internal override double[]? StandardErrors(CopulaFit fit, RankedSample sample)
    {
        if (sample.Censored.HasCells)
        {
            return base.StandardErrors(fit, sample);
        }

        var (family, reflected) = (fit.Copula.Family, sample.Reflect(fit.Copula.Rotation));
        double[] parameters = [.. fit.Copula.Parameters];
        double[] u = [.. reflected.U], v = [.. reflected.V];
        return RankSandwich.ByDifferences(
            values => Sensitivities(family.Build(values), u, v),
            parameters,
            ParameterSearch.DifferenceSteps(family, parameters),
            [reflected.DoubledRanksX, reflected.DoubledRanksY]);
    }

    private protected override CopulaFit FitCore(CopulaFamily family, RankedSample sample, Rotation rotation) =>
        FitCore(family, sample, rotation, double.NegativeInfinity)!;

    private protected override CopulaFit? FitCore(
        CopulaFamily family, RankedSample sample, Rotation rotation, double wanted)
    {
        var (parameters, logLikelihood) = Maximize(family, sample, rotation, start: null, wanted);
        if (logLikelihood < wanted)
        {
            return null;
        }

        var onBoundary = ParameterSearch.IsOnBoundary(family.PositionOf(parameters));
        return new(family.Build(parameters).Rotate(rotation), logLikelihood, sample.Count, onBoundary, this, sample);
    }

    private static Sensitivities Sensitivities(Copula copula, double[] u, double[] v)
    {
        var terms = new double[u.Length];
        for (var i = 0; i < u.Length; i++)
        {
            terms[i] = copula.LogDensityCore(u[i], v[i]);
        }

        return new(terms, () =>
        {
            var (alongU, alongV) = (new double[u.Length], new double[u.Length]);
            for (var i = 0; i < u.Length; i++)
            {
                var (a, b) = (1e-5 * Math.Min(u[i], 1 - u[i]), 1e-5 * Math.Min(v[i], 1 - v[i]));
                alongU[i] = (copula.LogDensityCore(u[i] + a, v[i]) - terms[i]) / a;
                alongV[i] = (copula.LogDensityCore(u[i], v[i] + b) - terms[i]) / b;
            }

            return [alongU, alongV];
        });
    }
}
