namespace DependenceMonitor.Estimation;

/// <summary>Maximises the likelihood of margins and copula together, starting from the two-stage estimate.</summary>
internal sealed class FullLikelihoodEstimator(MarginFamily? familyX, MarginFamily? familyY)
    : MarginsFirstEstimator(familyX, familyY, "likelihood")
{
    public override Estimator WithMargins(MarginFamily? x, MarginFamily? y) => new FullLikelihoodEstimator(x, y);

    // From the inverse of the observed information of all the parameters, margins included.
    internal override double[]? StandardErrors(CopulaFit fit, RankedSample sample)
    {
        var family = fit.Copula.Family;
        var surface = new Surface(fit.Joint!, sample);
        var position = surface.Start(family.PositionOf(fit.Copula.Parameters));
        var step = Math.Min(1e-4, position.Min(x => Math.Min(x, 1 - x)));
        var (_, hessian) = Derivatives.At(surface.Loss, position, surface.Loss(position), step);
        return Cholesky.Of(hessian) is { } information
            ? ParameterSearch.ErrorsFrom(information, family, position, step)
            : null;
    }

    protected override (JointDistribution Joint, double[] Position) Estimate(
        CopulaFamily family, Rotation rotation, RankedSample sample, Margin x, Margin y, double[]? start)
    {
        var (twoStage, position) = base.Estimate(family, rotation, sample, x, y, start);
        if (position.Length == 0)
        {
            return (twoStage, position);
        }

        var surface = new Surface(twoStage, sample);
        var best = Minimizer.Minimize(surface.Loss, surface.Start(position), 1e-6).Point;
        return (surface.At(best), best[..position.Length]);
    }

    /// <summary>Minus the joint log-likelihood over a unit box: the copula's coordinates, then each margin's.</summary>
    private sealed class Surface(JointDistribution centre, RankedSample sample)
    {
        // Most differences leave a margin alone, and its CDF is most of the work.
        private readonly Dictionary<(bool, double, double, double), (double[] Uniforms, double LogLikelihood)> _known =
            [];

        public double[] Start(double[] copulaPosition) =>
            [.. copulaPosition, .. Enumerable.Repeat(0.5, centre.X.Parameters.Count + centre.Y.Parameters.Count)];

        public JointDistribution At(double[] position)
        {
            var (family, first) = (centre.Copula.Family, centre.Copula.Parameters.Count);
            return new JointDistribution(
                family.Build(family.ParametersAt(position)).Rotate(centre.Copula.Rotation),
                centre.X.Family!.Near(centre.X.Parameters, position.AsSpan(first)),
                centre.Y.Family!.Near(centre.Y.Parameters, position.AsSpan(first + centre.X.Parameters.Count)));
        }

        public double Loss(double[] position)
        {
            var joint = At(position);
            var (x, y) = (Evaluate(joint.X, isX: true), Evaluate(joint.Y, isX: false));
            return -(x.LogLikelihood + y.LogLikelihood + joint.Copula.LogLikelihood(x.Uniforms, y.Uniforms));
        }

        private (double[] Uniforms, double LogLikelihood) Evaluate(Margin margin, bool isX)
        {
            var (p, values) = (margin.Parameters, isX ? sample.X! : sample.Y!);
            var key = (isX, p[0], p.ElementAtOrDefault(1), p.ElementAtOrDefault(2));
            if (!_known.TryGetValue(key, out var result))
            {
                if (_known.Count > 30)
                {
                    _known.Clear();
                }

                _known[key] = result = (margin.Uniforms(values), margin.LogLikelihood(values));
            }

            return result;
        }
    }
}
