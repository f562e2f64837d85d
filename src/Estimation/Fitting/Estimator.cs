namespace DependenceMonitor.Estimation;

/// <summary>A method of estimating a family's parameters from a sample.</summary>
public abstract class Estimator
{
    /// <summary>The fewest observations that any method accepts.</summary>
    internal const int FewestObservations = 3;

    private protected Estimator(string name) => Name = name;

    /// <summary>Maximises Σ ln c on the pseudo-observations. The default.</summary>
    public static Estimator PseudoLikelihood { get; } = new PseudoLikelihoodEstimator();

    /// <summary>Every method.</summary>
    public static IReadOnlyList<Estimator> All { get; } = [PseudoLikelihood];

    /// <summary>The name used in settings, on the command line and in JSON.</summary>
    public string Name { get; }

    /// <summary>The method of that name, in any case, or null.</summary>
    public static Estimator? Find(string name) =>
        All.FirstOrDefault(estimator => estimator.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Fits one family at one rotation.</summary>
    /// <exception cref="EstimationException">The method does not apply to this family or this sample.</exception>
    public CopulaFit Fit(CopulaFamily family, RankedSample sample, Rotation rotation = Rotation.None)
    {
        ArgumentNullException.ThrowIfNull(family);
        ArgumentNullException.ThrowIfNull(sample);
        RequireInformative(sample);
        var reflected = sample.Reflect(rotation);
        var position = Estimate(family, reflected, start: null);
        var parameters = family.ParametersAt(position);
        var logLikelihood = family.LikelihoodOf(reflected)(parameters);
        return new CopulaFit(
            family.Build(parameters).Rotate(rotation),
            logLikelihood,
            sample.Count,
            position.Any(x => x is < 1e-7 or > 1 - 1e-7),
            this,
            sample);
    }

    /// <summary>The method's name.</summary>
    public override string ToString() => Name;

    internal static void RequireInformative(RankedSample sample)
    {
        if (sample.Count < FewestObservations)
        {
            throw new EstimationException(
                $"A fit needs at least {FewestObservations} observations, and there are {sample.Count}.");
        }

        if (sample.HasConstantColumn)
        {
            throw new EstimationException("A column is constant, so the sample says nothing about dependence.");
        }
    }

    /// <summary>The estimate for the unrotated family, as a position in its unit box.</summary>
    internal abstract double[] Estimate(CopulaFamily family, RankedSample sample, double[]? start);
}
