namespace DependenceMonitor.Estimation.Tests;

public sealed class GeneralizedFgmTests
{
    [Theory]
    [InlineData("fgm-power", "1000", -0.001, 0.001, -0.2962, 0.3806)]
    [InlineData("huang-kotz", "1 2", -0.25, 0.5, -0.1875, 0.375)]
    [InlineData("huang-kotz", "500 1.85", -0.00058, 0.00108, -0.1906, 0.4215)]
    [InlineData("huang-kotz", "500 0.1", -0.2, 0.02, -0.4959, 0.071)]
    [InlineData("bairamov-kotz", "1000 2.3915 1.415", -0.00061, 0.0007, -0.3441, 0.5281)]
    public void Admissible_ranges_and_their_rho_match_a_fine_grid(
        string name, string others, double lower, double upper, double lowestRho, double highestRho)
    {
        var (family, rest) = (CopulaFamily.Find(name)!, Reference.Numbers(others));

        var range = family.AdmissibleRange(rest);

        Near.Equal(lower, range.Lower, absolute: 5e-6);
        Near.Equal(upper, range.Upper, absolute: 5e-6);
        Near.Equal(lowestRho, family.Create([range.Lower, .. rest]).Spearman, absolute: 6e-5);
        Near.Equal(highestRho, family.Create([range.Upper, .. rest]).Spearman, absolute: 6e-5);
    }

    [Fact]
    public void The_range_is_exactly_where_no_rectangle_has_negative_probability()
    {
        var random = new SeededRandom(1);
        double[] grid = [.. Enumerable.Range(-40, 81).Select(i => 1 / (1 + Math.Exp(-Math.Sinh(i / 13.0))))];
        foreach (var family in CopulaFamily.All.Where(family => family.Parameters is [_, { Name: "p" }, ..]))
        {
            double[] rest = [.. family.Parameters.Skip(1).Select(parameter => 1 + 2 * random.NextDouble())];
            var (lower, upper) = family.AdmissibleRange(rest);
            Assert.All([lower, upper], end =>
            {
                Assert.True(IsMonotone(family.Create([end, .. rest])), $"{family} at {end}");
                Assert.False(IsMonotone(family.Build([1.03 * end, .. rest])), $"{family} beyond {end}");
            });
        }

        bool IsMonotone(Copula copula) => grid.All(u => copula.CdfCore(u, u) > 1e-15 * u * u
            && grid.Zip(grid.Skip(1), (v, next) => copula.ConditionalCore(u, next) - copula.ConditionalCore(u, v)).Min()
                > -1e-15);
    }

    [Fact]
    public void Rho_equals_its_binomial_series()
    {
        // For the kernel 1 − t, the integral of t(1 − t)^k is 1/((k + 1)(k + 2)).
        var (sum, term) = (0.0, 1.0);
        for (var k = 1; k < 60; k++)
        {
            term *= (2.5 - k + 1) / k * 0.4;
            sum += term / Elementary.Square((k + 1) * (k + 2));
        }

        Near.Equal(12 * sum, Reference.Copula("fgm-power 0.4 2.5").Spearman, 1e-10);
    }
}
