namespace DependenceMonitor.Estimation;

/// <summary>The values of one variable, of which some may be capped: the true value is at least that.</summary>
internal sealed class Variable(double[] values, bool[]? capped = null)
{
    private Variable? _sorted;
    private IReadOnlyList<MarginFit>? _fits;

    public double[] Values => values;

    /// <summary>Null if none is.</summary>
    public bool[]? Capped { get; } = capped?.Contains(true) == true ? capped : null;

    /// <summary>Whether too few values are exact to say anything.</summary>
    public bool IsMostlyCapped => Capped?.Count(false) < 3;

    /// <summary>The same ascending. Of equal values the capped come last, since their true values are larger.</summary>
    public Variable Sorted => _sorted ??= Sort();

    /// <summary>The margins that fit, best first. Every candidate copula asks for them.</summary>
    public IReadOnlyList<MarginFit> Fits => _fits ??= MarginFamily.Rank(this);

    /// <summary>Whether a share of the values is zero in the way of claims: no loss, not a small one.</summary>
    public bool HasMassAtZero => values.Contains(0) && LossTails.Of(values) == LossTail.Upper;

    /// <summary>Checks and copies a caller's values. No flags mean that none is capped.</summary>
    /// <exception cref="ArgumentException">There are none, one is not finite, or the flags are too few.</exception>
    public static Variable From(ReadOnlySpan<double> values, ReadOnlySpan<bool> capped, string name)
    {
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ArgumentException($"{name}[{i}] is {values[i]}. Leave out observations that are not finite.");
            }
        }

        return values.IsEmpty ? throw new ArgumentException("There are no values.", name)
            : capped.IsEmpty || capped.Length == values.Length ? new Variable(values.ToArray(), capped.ToArray())
            : throw new ArgumentException($"{name} has {values.Length} values and {capped.Length} censoring flags.");
    }

    /// <summary>
    /// Kaplan and Meier's CDF after each of so many sorted values. A capped one hands its share on to the larger ones.
    /// </summary>
    public static double[] KaplanMeier(int count, bool[]? capped)
    {
        var (cdf, survival) = (new double[count], 1.0);
        for (var i = 0; i < count; i++)
        {
            survival *= capped?[i] == true ? 1 : 1 - 1.0 / (count - i);
            cdf[i] = capped is null ? (i + 1.0) / count : 1 - survival;
        }

        return cdf;
    }

    public bool IsCapped(int row) => Capped?[row] == true;

    public Variable Rows(int[] rows) =>
        new(Array.ConvertAll(rows, row => values[row]), Capped is null ? null : Array.ConvertAll(rows, IsCapped));

    public Variable Where(Func<double, bool> keep) =>
        Rows([.. Enumerable.Range(0, values.Length).Where(row => keep(values[row]))]);

    private Variable Sort() => Capped is null
        ? new Variable(RadixSort.Of(values).Sorted)
        : Rows([.. Enumerable.Range(0, values.Length).OrderBy(row => (values[row], Capped[row]))]);
}
