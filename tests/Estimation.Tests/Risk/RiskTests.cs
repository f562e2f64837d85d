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

    [Theory]
    [InlineData("student -0.7 3", Rotation.None)]
    [InlineData("gaussian 0.98", Rotation.None)]
    [InlineData("frank -6", Rotation.None)]
    [InlineData("clayton 4", Rotation.Degrees90)]
    [InlineData("gumbel 2", Rotation.Degrees180)]
    [InlineData("joe 3", Rotation.Degrees270)]
    [InlineData("bb1 0.5 1.5", Rotation.None)]
    [InlineData("galambos 1", Rotation.Degrees180)]
    public void A_kernel_gives_the_scenarios_of_the_scalar_inverse(string text, Rotation rotation)
    {
        var copula = Reference.Copula(text).Rotate(rotation);
        double[] steps = [.. Enumerable.Range(1, 333).Select(step => (double)step)];
        var (margin, normal) = (Margin.Empirical(steps), MarginFamily.Find("normal")!.Create(0, 1));

        // Only an empirical margin takes the kernel.
        var quick = RiskLattice.Quick.Scenarios(new(copula, margin, margin))[^2584..];
        var scalar = RiskLattice.Quick.Scenarios(new(copula, margin, normal))[^2584..];

        var differing = RiskLattice.Quick.Probabilities
            .Where((_, i) => quick[i] != margin.Quantile(StandardNormal.Cdf(scalar[i])));
        Assert.InRange(differing.Sum(), 0, 1e-5);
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

    [Fact]
    public void The_simulated_risk_of_three_normal_lines_is_shared_out_by_covariance()
    {
        var normal = MarginFamily.Find("normal")!.Create(0, 1);
        var factor = Math.Exp(StandardNormal.LogDensity(StandardNormal.Quantile(0.99))) / 0.01;
        double[] covariances = [1 + 2 * 0.6 + 0.2, 2 * (0.6 + 2 - 0.3), -(-0.2 + 2 * 0.3 - 1)];

        var risk = new SimulatedRisk([normal, normal, normal], [1, 2, -1], 0.99)
            .Under(MultivariateCopula.Create(CopulaFamily.Gaussian, 3, 0.6, -0.2, 0.3), seed: 1);

        Near.Equal(factor * Math.Sqrt(covariances.Sum()), risk.Total.ExpectedShortfall, 0.01);
        Near.Equal(2 * factor, risk.StandAlone[1].ExpectedShortfall, 1e-4);
        Assert.All(covariances, (covariance, line) =>
            Near.Equal(factor * covariance / Math.Sqrt(covariances.Sum()), risk.Contributions[line], absolute: 0.07));
    }

    [Fact]
    public void A_margin_without_a_mean_has_an_infinite_shortfall_on_that_side()
    {
        var pareto = MarginFamily.Find("pareto")!;
        var joint = new JointDistribution(CopulaFamily.Gumbel.Create(2), pareto.Create(0.9, 1), pareto.Create(3, 1));

        Assert.Equal(double.PositiveInfinity, joint.Risk(0.99, LossTail.Upper).ExpectedShortfall);
        Assert.True(double.IsFinite(joint.Risk(0.99, LossTail.Upper, weightX: -1).ExpectedShortfall));
    }

    [Fact]
    public void The_intervals_of_the_observed_risk_hold_the_truth()
    {
        var random = new SeededRandom(1);
        var runs = Enumerable.Range(0, 400)
            .Select(_ => Enumerable.Range(0, 600).Select(_ => random.NextExponential()).ToArray())
            .Select(losses => ObservedRisk.Of([losses], [1], 0.95)).ToList();
        var (value, shortfall) = (Math.Log(20), Math.Log(20) + 1);

        Assert.InRange(runs.Count(run => !run.Contradicts(new(value, shortfall))), 372, 396);
        Assert.InRange(runs.Count(run => run.Shortfall.Low <= shortfall && shortfall <= run.Shortfall.High), 360, 392);
    }
}
