namespace DependenceMonitor.Estimation.Tests;

public sealed class RiskTests
{
    [Theory]
    [InlineData(0.6, 1, 1, LossTail.Upper)]
    [InlineData(-0.4, 2, 0.5, LossTail.Lower)]
    [InlineData(0.8, 1, -1, LossTail.Lower)]
    public void The_risk_of_a_normal_sum_equals_its_formula(double rho, double a, double b, LossTail tail)
    {
        var normal = MarginFamily.Find("normal")!.Create(0.1, 1);
        var joint = new JointDistribution(CopulaFamily.Gaussian.Create(rho), normal, normal);
        var (mean, z) = (0.1 * (a + b) * (tail == LossTail.Upper ? 1 : -1), StandardNormal.Quantile(0.99));
        var deviation = Math.Sqrt(a * a + b * b + 2 * rho * a * b);
        var shortfall = mean + deviation * Math.Exp(StandardNormal.LogDensity(z)) / 0.01;

        var risk = joint.Risk(0.99, tail, a, b);

        Near.Equal(mean + deviation * z, risk.ValueAtRisk, 1e-3);
        Near.Equal(shortfall, risk.ExpectedShortfall, 1e-4);
        Near.Equal(shortfall, joint.QuickRisk(0.99, tail, a, b).ExpectedShortfall, 5e-3);
    }

    [Fact]
    public void Shortfalls_of_claims_add_up_under_perfect_dependence_and_the_quick_figure_is_close()
    {
        var sample = Reference.Sample("loss-alae");
        var joint = new JointDistribution(
            CopulaFamily.Comonotone.Create(), Margin.Empirical(sample.X), Margin.Empirical(sample.Y));
        var gumbel = joint with { Copula = CopulaFamily.Gumbel.Create(1.44) };

        Near.Equal(
            sample.X!.OrderDescending().Take(15).Average() + sample.Y!.OrderDescending().Take(15).Average(),
            joint.Risk(0.99, LossTail.Upper).ExpectedShortfall,
            1e-3);
        Near.Equal(
            gumbel.Risk(0.99, LossTail.Upper).ExpectedShortfall,
            gumbel.QuickRisk(0.99, LossTail.Upper).ExpectedShortfall,
            0.01);
    }
}
