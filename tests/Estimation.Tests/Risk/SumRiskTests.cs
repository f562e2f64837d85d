using CsCheck;

namespace DependenceMonitor.Estimation.Tests;

public sealed class SumRiskTests
{
    [Fact]
    public void The_worst_scenarios_are_shared_out_by_line()
    {
        var risk = SumRisk.Of([1, 2, 3, 10, 8, 0, 1, 1], [1, 1], level: 0.5);

        Assert.Equal(new RiskMeasures(4, 10), risk.Total);
        Assert.Equal([5.5, 4.5], risk.Contributions);
        Assert.Equal([new(2, 6.5), new(1, 4.5)], risk.StandAlone);
        Assert.Equal(1, risk.Diversification);
    }

    [Fact]
    public void A_scenario_of_twice_the_probability_counts_as_two()
    {
        var weighted = SumRisk.Of([1, 5, 9, 4, 0, 2], [1, -2], 0.4, [0.25, 0.5, 0.25]);
        var repeated = SumRisk.Of([1, 5, 5, 9, 4, 0, 0, 2], [1, -2], 0.4);

        Assert.Equal(repeated.Total, weighted.Total);
        Assert.Equal(repeated.Contributions, weighted.Contributions, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Contributions_add_up_and_never_exceed_a_line_alone() =>
        Gen.Select(Gen.Int[-5, 5].Array[60], Gen.Double[0.05, 0.999]).Seeded().Sample((cells, level) =>
        {
            var risk = SumRisk.Of(Array.ConvertAll(cells, cell => (double)cell), [1, -2, 0.5], level);

            Assert.Equal(risk.Total.ExpectedShortfall, risk.Contributions.Sum(), 1e-9);
            Assert.All(
                risk.Contributions.Zip(risk.StandAlone),
                line => Assert.True(line.First <= line.Second.ExpectedShortfall + 1e-9));
        });
}
