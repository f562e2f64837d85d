namespace DependenceMonitor.Estimation.Tests;

public sealed class ReferenceValueTests
{
    private static readonly ILookup<string, double[]> Rows = File.ReadLines(Reference.PathOf("copula-values.csv"))
        .Skip(1)
        .Select(line => line.Split(','))
        .ToLookup(cells => $"{cells[0]} {cells[1]}", cells => Array.ConvertAll(cells[2..], Reference.Number));

    public static TheoryData<string> Copulas => [.. Rows.Select(group => group.Key)];

    [Theory]
    [MemberData(nameof(Copulas))]
    public void Values_match_the_high_precision_table(string name)
    {
        var copula = Reference.Copula(name);
        Assert.All(Rows[name], row =>
        {
            Near.Equal(row[2], copula.Cdf(row[0], row[1]), 1e-9, 1e-12);
            Near.Equal(row[3], copula.Conditional(row[0], row[1]), 1e-9, 1e-12);
            Near.Equal(row[4], copula.LogDensity(row[0], row[1]), absolute: 1e-7 * Math.Max(1, Math.Abs(row[4])));
        });
    }

    [Theory]
    [MemberData(nameof(Copulas))]
    public void Tiny_probabilities_keep_their_relative_accuracy(string name) => Assert.All(
        Rows[name], row => Near.Equal(row[2], Reference.Copula(name).Cdf(row[0], row[1]), 1e-6, 1e-290));
}
