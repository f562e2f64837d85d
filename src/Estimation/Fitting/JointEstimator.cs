namespace DependenceMonitor.Estimation;

/// <summary>
/// Fits each margin alone, then the copula to their CDF values. With <paramref name="together"/>, it goes on from
/// there to the peak of their joint likelihood.
/// </summary>
internal sealed class JointEstimator(bool together, MarginFamily? familyX = null, MarginFamily? familyY = null)
    : Estimator(together ? "likelihood" : "ifm")
{
    public bool Together => together;

    public override Estimator WithMargins(MarginFamily? x, MarginFamily? y) => new JointEstimator(together, x, y);

    // The margins' families stay as they were chosen, and their parameters are fitted again.
    internal override Copula Refit(CopulaFit fit, RankedSample replicate)
    {
        var (joint, copula, columns) = (fit.Joint!, fit.Copula, Columns(replicate));
        if (copula.Parameters.Count == 0)
        {
            return copula;
        }

        Margin[] margins = [joint.X.Family!.Fit(columns[0]).Margin, joint.Y.Family!.Fit(columns[1]).Margin];
        var start = copula.Family.PositionOf(copula.Parameters);
        return Estimate(copula.Family, copula.Rotation, replicate, margins, start).Copula;
    }

    internal override double[]? StandardErrors(CopulaFit fit, RankedSample sample)
    {
        var family = fit.Copula.Family;
        return Surface(family, fit.Copula.Rotation, Columns(sample), [fit.Joint!.X, fit.Joint.Y])
            .StandardErrors(family.PositionOf(fit.Copula.Parameters), family.ParametersAt, marginsFirst: !together);
    }

    private protected override CopulaFit FitCore(CopulaFamily family, RankedSample sample, Rotation rotation)
    {
        var columns = Columns(sample);
        var (x, y) = (JointSurface.ChooseMargin(familyX, columns[0]), JointSurface.ChooseMargin(familyY, columns[1]));
        var joint = Estimate(family, rotation, sample, [x, y], start: null);
        var gain = Likelihood(columns, [joint.X, joint.Y], rotation).Of(joint.Copula.Unrotated)
            + (joint.X.LogLikelihood(columns[0]) - x.LogLikelihood(columns[0]))
            + (joint.Y.LogLikelihood(columns[1]) - y.LogLikelihood(columns[1]));
        var onBoundary = ParameterSearch.IsOnBoundary(family.PositionOf(joint.Copula.Parameters));
        return new CopulaFit(joint.Copula, gain, sample.Count, onBoundary, this, sample) { Joint = joint };
    }

    private static PairLikelihood Likelihood(Variable[] columns, Margin[] margins, Rotation rotation) =>
        new(Cell.Of(margins[0].Ranges(columns[0]), margins[1].Ranges(columns[1])), rotation);

    private static JointSurface Surface(CopulaFamily family, Rotation rotation, Variable[] columns, Margin[] margins) =>
        new(columns, margins, family.Parameters.Count, (position, ranges) =>
            new PairLikelihood(Cell.Of(ranges[0], ranges[1]), rotation)
                .Terms(family.Build(family.ParametersAt(position))));

    private Variable[] Columns(RankedSample sample) =>
        (sample.ColumnX.Observed, sample.ColumnY.Observed) is ({ } x, { } y)
            ? [x, y]
            : throw new EstimationException($"{Name} fits margins, and this sample has only ranks.");

    private JointDistribution Estimate(
        CopulaFamily family, Rotation rotation, RankedSample sample, Margin[] margins, double[]? start)
    {
        var likelihood = Likelihood(Columns(sample), margins, rotation);
        var position = ParameterSearch.Minimize(
            family, rotation.Sign() * (sample.Kendall ?? 0), values => -likelihood.Of(family.Build(values)), start);
        if (together && position.Length > 0)
        {
            var surface = Surface(family, rotation, Columns(sample), margins);
            position = Minimizer.Minimize(surface.Loss, surface.Start(position), 1e-6).Point;
            margins = surface.Margins(position);
        }

        return new(family.Build(family.ParametersAt(position)).Rotate(rotation), margins[0], margins[1]);
    }
}
