namespace DependenceMonitor.Estimation;

/// <summary>Observations of two or more variables, with their ranks. Immutable.</summary>
public sealed class MultivariateSample
{
    private readonly double[][] _columns;

    private MultivariateSample(double[][] columns)
    {
        _columns = columns;
        DoubledRanks = Array.ConvertAll(columns, column => Ranks.Doubled(column));
        Points = Ranks.PseudoObservations(DoubledRanks);
    }

    /// <summary>The number of variables.</summary>
    public int Dimension => _columns.Length;

    /// <summary>The number of observations.</summary>
    public int Count => Points.Length;

    internal int[][] DoubledRanks { get; }

    /// <summary>The pseudo-observations, by observation and then by variable.</summary>
    internal double[][] Points { get; }

    /// <summary>Copies and ranks the columns.</summary>
    /// <exception cref="ArgumentException">
    /// There are fewer than two, their lengths differ, or a value is not finite.
    /// </exception>
    public static MultivariateSample From(params IReadOnlyList<double[]> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        if (columns.Count < 2 || columns.Any(column => column.Length == 0 || column.Length != columns[0].Length))
        {
            throw new ArgumentException(
                "A sample needs two or more columns of one length, not empty.", nameof(columns));
        }

        for (var j = 0; j < columns.Count; j++)
        {
            RankedSample.RequireFinite(columns[j], $"columns[{j}]");
        }

        return new MultivariateSample([.. columns.Select(column => column.ToArray())]);
    }

    /// <summary>Two of the variables, counted from 0, with all the measures of a pair.</summary>
    public RankedSample Pair(int first, int second) =>
        new(DoubledRanks[first], DoubledRanks[second], _columns[first], _columns[second]);

    /// <summary>The share of pseudo-observations that are at most <paramref name="u"/> in every variable.</summary>
    public double EmpiricalCopula(params double[] u)
    {
        MultivariateCopula.RequirePoint(u, Dimension);
        return Points.Average(point => point.Zip(u).All(pair => pair.First <= pair.Second) ? 1.0 : 0);
    }
}
