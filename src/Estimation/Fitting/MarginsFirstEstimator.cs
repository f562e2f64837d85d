namespace DependenceMonitor.Estimation;

/// <summary>Inference for margins: fits each margin alone, then the copula to their CDF values.</summary>
internal class MarginsFirstEstimator(MarginFamily? familyX, MarginFamily? familyY, string name = "ifm")
    : Estimator(name)
{
    public override Estimator WithMargins(MarginFamily? x, MarginFamily? y) => new MarginsFirstEstimator(x, y);

    // The margins' families stay as they were chosen, and their parameters are fitted again.
    internal override Copula Refit(CopulaFit fit, RankedSample replicate)
    {
        var (joint, copula) = (fit.Joint!, fit.Copula);
        if (copula.Parameters.Count == 0)
        {
            return copula;
        }

        var (x, y) = (joint.X.Family!.Fit(replicate.X).Margin, joint.Y.Family!.Fit(replicate.Y).Margin);
        return Estimate(copula.Family, copula.Rotation, replicate, x, y, copula.Family.PositionOf(copula.Parameters))
            .Joint.Copula;
    }

    private protected override CopulaFit FitCore(CopulaFamily family, RankedSample sample, Rotation rotation)
    {
        if (sample.X is null || sample.Y is null)
        {
            throw new EstimationException($"{Name} fits margins, and this sample has only ranks.");
        }

        var x = Choose(familyX, sample.X, () => sample.MarginsX);
        var y = Choose(familyY, sample.Y, () => sample.MarginsY);
        var (joint, position) = Estimate(family, rotation, sample, x.Margin, y.Margin, start: null);
        var gain = joint.Copula.LogLikelihood(joint.X.Uniforms(sample.X), joint.Y.Uniforms(sample.Y))
            + (joint.X.LogLikelihood(sample.X) - x.Margin.LogLikelihood(sample.X))
            + (joint.Y.LogLikelihood(sample.Y) - y.Margin.LogLikelihood(sample.Y));
        return new CopulaFit(joint.Copula, gain, sample.Count, ParameterSearch.IsOnBoundary(position), this, sample)
        {
            Joint = joint,
        };
    }

    /// <summary>
    /// The joint estimate from margins that were fitted alone, and the copula's position in its unit box.
    /// </summary>
    protected virtual (JointDistribution Joint, double[] Position) Estimate(
        CopulaFamily family, Rotation rotation, RankedSample sample, Margin x, Margin y, double[]? start)
    {
        var (u, v) = (x.Uniforms(sample.X!), y.Uniforms(sample.Y!));
        var position = ParameterSearch.Minimize(
            family,
            sample.Reflect(rotation),
            values => -family.Build(values).Rotate(rotation).LogLikelihood(u, v),
            start);
        return (new JointDistribution(family.Build(family.ParametersAt(position)).Rotate(rotation), x, y), position);
    }

    private static MarginFit Choose(MarginFamily? family, double[] values, Func<IReadOnlyList<MarginFit>> ranked) =>
        family?.Fit(values)
        ?? ranked().ElementAtOrDefault(0)
        ?? throw new EstimationException("No margin can be fitted to these values.");
}
