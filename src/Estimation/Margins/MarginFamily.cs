namespace DependenceMonitor.Estimation;

/// <summary>A named set of distributions of one variable.</summary>
public sealed class MarginFamily
{
    private readonly Func<double[], Margin> _build;
    private readonly Func<double[], double[]> _start;

    internal MarginFamily(
        string name, Func<double[], Margin> build, Func<double[], double[]> start, params string[] parameterNames) =>
        (Name, _build, _start, ParameterNames) = (name, build, start, [.. parameterNames]);

    /// <summary>Normal, Student, lognormal, gamma, exponential, Weibull, Pareto, Cauchy and GEV.</summary>
    public static IReadOnlyList<MarginFamily> All => Registry.Families;

    /// <summary>The name used on the command line and in JSON.</summary>
    public string Name { get; }

    /// <summary>The parameters, in the order that <see cref="Create"/> takes them.</summary>
    public IReadOnlyList<string> ParameterNames { get; }

    /// <summary>
    /// The first parameter is a location and the second its scale. Parameters are otherwise positive.
    /// </summary>
    internal bool HasLocation { get; init; }

    /// <summary>The third parameter may have either sign.</summary>
    internal bool HasSignedShape { get; init; }

    internal bool NeedsPositiveValues { get; init; }

    /// <summary>The starting values solve the likelihood equations.</summary>
    internal bool StartIsOptimal { get; init; }

    /// <summary>The family of that name, in any case, or null.</summary>
    public static MarginFamily? Find(string name) =>
        All.FirstOrDefault(family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The fits of every family that applies to the values, by ascending AIC.</summary>
    /// <exception cref="ArgumentException">There are no values, or one is not finite.</exception>
    public static IReadOnlyList<MarginFit> Rank(ReadOnlySpan<double> values)
    {
        var sorted = Margin.Sorted(values);
        var fitted = All.Where(family => family.Objection(sorted) is null).Select(family => family.Estimate(sorted));
        return [.. fitted.OfType<Margin>().Select(margin => new MarginFit(margin, sorted)).OrderBy(fit => fit.Aic)];
    }

    /// <summary>The distribution with these parameters.</summary>
    /// <exception cref="ArgumentException">Their number is wrong, or one is out of range.</exception>
    public Margin Create(params double[] parameters)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        return ParameterObjection(parameters) is { } objection
            ? throw new ArgumentException(objection, nameof(parameters))
            : _build(parameters);
    }

    /// <summary>Fits the family by maximum likelihood.</summary>
    /// <exception cref="EstimationException">The family cannot describe these values.</exception>
    public MarginFit Fit(ReadOnlySpan<double> values)
    {
        var sorted = Margin.Sorted(values);
        return Objection(sorted) is { } objection
            ? throw new EstimationException(objection)
            : new MarginFit(
                Estimate(sorted)
                    ?? throw new EstimationException($"The {Name} likelihood of these values has no maximum."),
                sorted);
    }

    /// <summary>The family's name.</summary>
    public override string ToString() => Name;

    /// <summary>Why <see cref="Create"/> would refuse these parameters, or null.</summary>
    internal string? ParameterObjection(double[] values)
    {
        var inRange = values.Select((x, i) => double.IsFinite(x) && (x > 0 || IsSigned(i))).All(yes => yes);
        var wanted = ParameterNames.Select((name, i) => IsSigned(i) ? name : $"{name} > 0");
        return values.Length == ParameterNames.Count && inRange ? null : $"{Name} takes {string.Join(", ", wanted)}.";
    }

    /// <summary>The margin at a point of a wide unit box whose centre is the given one.</summary>
    internal Margin Near(IReadOnlyList<double> centre, ReadOnlySpan<double> position)
    {
        var values = centre.ToArray();
        for (var i = 0; i < values.Length; i++)
        {
            var offset = 12 * (position[i] - 0.5);
            values[i] = !IsSigned(i) ? centre[i] * Math.Exp(offset)
                : i == 0 ? centre[0] + offset * centre[1]
                : Math.Max(-1, centre[i] + offset / 2); // Below −1 the GEV likelihood is unbounded.
        }

        return _build(values);
    }

    /// <summary>The maximum-likelihood margin of sorted values; null if there is none.</summary>
    internal Margin? Estimate(double[] sorted)
    {
        var centre = _start(sorted);
        if (ParameterObjection(centre) is not null)
        {
            return null;
        }

        double[] position = [.. centre.Select(_ => 0.5)];
        if (!StartIsOptimal)
        {
            position = Minimizer.Minimize(at => -Near(centre, at).LogLikelihood(sorted), position, 1e-7).Point;
        }

        // With many equal values, a scale can shrink onto them and the likelihood grow without limit.
        var margin = Near(centre, position);
        var collapsed = (HasLocation && position[1] < 0.15) || (HasSignedShape && position[2] > 0.99);
        return double.IsFinite(margin.LogLikelihood(sorted)) && !collapsed ? margin : null;
    }

    private bool IsSigned(int index) => (index == 0 && HasLocation) || (index == 2 && HasSignedShape);

    private string? Objection(double[] sorted) =>
        sorted.Length <= ParameterNames.Count ? $"A {Name} margin needs more than {ParameterNames.Count} values."
        : sorted[0] == sorted[^1] ? "The values are all the same."
        : NeedsPositiveValues && sorted[0] <= 0 ? $"A {Name} margin needs positive values."
        : null;

    // A class of its own, so that building one family does not start building the list that holds it.
    private static class Registry
    {
        public static readonly IReadOnlyList<MarginFamily> Families =
        [
            NormalMargin.Definition, StudentMargin.Definition, LogNormalMargin.Definition, GammaMargin.Definition,
            WeibullMargin.Exponential, WeibullMargin.Definition, ParetoMargin.Definition, StudentMargin.Cauchy,
            ExtremeValueMargin.Definition,
        ];
    }
}
