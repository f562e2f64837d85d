namespace DependenceMonitor.Estimation;

/// <summary>A copula of two or more variables, fitted by pseudo-likelihood.</summary>
public sealed class MultivariateFit
{
    private readonly MultivariateSample _sample;

    private MultivariateFit(CopulaFamily family, MultivariateSample sample, double[] parameters, bool onBoundary)
    {
        (_sample, OnBoundary) = (sample, onBoundary);
        Copula = MultivariateCopula.Build(family, sample.Dimension, parameters);
        LogLikelihood = sample.Points.Sum(Copula.LogDensityCore);
    }

    /// <summary>The fitted copula.</summary>
    public MultivariateCopula Copula { get; }

    /// <summary>Σ ln c over the pseudo-observations.</summary>
    public double LogLikelihood { get; }

    /// <summary>Akaike's criterion; lower is better.</summary>
    public double Aic => 2 * Copula.Parameters.Count - 2 * LogLikelihood;

    /// <summary>The Bayesian information criterion; lower is better.</summary>
    public double Bic => Copula.Parameters.Count * Math.Log(_sample.Count) - 2 * LogLikelihood;

    /// <summary>True if a parameter stopped at a fitting bound.</summary>
    public bool OnBoundary { get; }

    /// <summary>Fits one of <see cref="MultivariateCopula.Families"/>.</summary>
    /// <exception cref="EstimationException">The family is another, or cannot be fitted to this sample.</exception>
    public static MultivariateFit Of(CopulaFamily family, MultivariateSample sample)
    {
        ArgumentNullException.ThrowIfNull(family);
        ArgumentNullException.ThrowIfNull(sample);
        if (MultivariateCopula.Objection(family) is { } objection)
        {
            throw new EstimationException(objection);
        }

        for (var column = 1; column < sample.Dimension; column++)
        {
            Estimator.RequireInformative(sample.Pair(0, column));
        }

        var (parameters, onBoundary) = family == CopulaFamily.Independence ? ([], false)
            : family == CopulaFamily.Gaussian ? (EllipticalFitting.Gaussian(sample), false)
            : family == CopulaFamily.Student ? EllipticalFitting.Student(sample)
            : Archimedean(family, sample);
        return new MultivariateFit(family, sample, parameters, onBoundary);
    }

    /// <summary>One standard error for each parameter, allowing for the ranks. They are null on a boundary.</summary>
    public IReadOnlyList<double?> StandardErrors()
    {
        double[] parameters = [.. Copula.Parameters];
        double[]? errors = null;
        try
        {
            errors = OnBoundary || parameters.Length == 0 ? null : new RankSandwich(
                values => MultivariateCopula.Build(Copula.Family, _sample.Dimension, values).LogDensityCore,
                parameters,
                Array.ConvertAll(parameters, value => 1e-6 * Math.Max(1, Math.Abs(value))),
                _sample.DoubledRanks).StandardErrors(parameters.Length);
        }
        catch (EstimationException)
        {
            // The matrix is so nearly singular that a difference steps outside: a boundary in all but name.
        }

        return [.. parameters.Select((_, i) =>
            errors is not null && double.IsFinite(errors[i]) ? errors[i] : (double?)null)];
    }

    private static (double[], bool) Archimedean(CopulaFamily family, MultivariateSample sample)
    {
        // Beyond two variables these families have only positive dependence.
        var range =
            family.Parameters[0].Fitted(Math.Max(0, family.Parameters[0].FitMinimum), family.Parameters[0].FitMaximum);
        double Loss(double[] position) =>
            -sample.Points.Sum(
                MultivariateCopula.Build(family, sample.Dimension, [range.At(position[0])]).LogDensityCore);

        var best = Minimizer.Minimize(Loss, [0.15], 1e-7).Point;
        return ([range.At(best[0])], ParameterSearch.IsOnBoundary(best));
    }
}
