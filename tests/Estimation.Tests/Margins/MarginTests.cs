namespace DependenceMonitor.Estimation.Tests;

public sealed class MarginTests
{
    public static TheoryData<string> Members =>
    [
        "normal -3 2", "student 0.001 0.01 4", "lognormal 9 1.6", "gamma 0.4 0.001", "gamma 300 2", "exponential 0.5",
        "weibull 1.7 1e6", "pareto 1.5 2000", "cauchy 5 0.5", "gev 10 2 0.3", "gev 10 2 -0.3",
    ];

    [Fact]
    public void The_Pima_margins_match_the_published_figures()
    {
        var sample = Reference.Sample("pima");
        var (bmi, ped) = (MarginFamily.Find("gamma")!.Fit(sample.X), MarginFamily.Find("gamma")!.Fit(sample.Y));

        // The published parameters are an optimiser's. The long figures solve the likelihood equation, by mpmath.
        Near.Equal(21.8241, bmi.Margin.Parameters[0], 2e-5);
        Near.Equal(21.8238553134, bmi.Margin.Parameters[0], 1e-9);
        Near.Equal(0.65657, bmi.Margin.Parameters[1], 2e-5);
        Near.Equal(-1117.424, bmi.LogLikelihood, absolute: 5e-4);
        Near.Equal(0.03375, bmi.KolmogorovSmirnov, absolute: 5e-6);
        Near.Equal(2.5840, ped.Margin.Parameters[0], 1e-4);
        Near.Equal(2.5841218139, ped.Margin.Parameters[0], 1e-9);
        Near.Equal(4.8903, ped.Margin.Parameters[1], 1e-4);
        Near.Equal(0.0513, ped.KolmogorovSmirnov, absolute: 5e-5);
        Near.Equal(-1115.324, MarginFamily.Find("lognormal")!.Fit(sample.X).LogLikelihood, absolute: 5e-4);
        Near.Equal(-1129.783, MarginFamily.Find("normal")!.Fit(sample.X).LogLikelihood, absolute: 5e-4);
        Assert.Equal("lognormal", sample.MarginsX[0].Margin.Family!.Name);
    }

    [Theory]
    [MemberData(nameof(Members))]
    public void Quantile_cdf_and_density_agree(string name) => Assert.All([1e-6, 0.1, 0.5, 0.9, 1 - 1e-6], p =>
    {
        var (margin, step) = (Create(name), 1e-4 * Math.Min(p, 1 - p));
        Near.Equal(p, margin.Cdf(margin.Quantile(p)), 1e-9);
        Near.Equal(
            2 * step / (margin.Quantile(p + step) - margin.Quantile(p - step)),
            Math.Exp(margin.LogDensity(margin.Quantile(p))),
            1e-4);
    });

    [Theory]
    [MemberData(nameof(Members))]
    public void Each_family_is_recovered_and_ranked_near_the_top(string name)
    {
        var truth = Create(name);
        var values = new JointDistribution(CopulaFamily.Independence.Create(), truth, truth).Sample(1000, seed: 1).X;

        var fits = MarginFamily.Rank(values);

        var own = fits.Single(fit => fit.Margin.Family == truth.Family);
        Assert.InRange(own.LogLikelihood - truth.LogLikelihood(values), 0, 8);
        Assert.InRange(own.Aic - fits[0].Aic, 0, 10);
        Assert.InRange(own.Rmse, 0, own.KolmogorovSmirnov);
        Assert.InRange(own.PValue, 0.05, 1);
    }

    [Fact]
    public void A_family_that_cannot_describe_the_values_says_why()
    {
        Assert.Contains(
            "positive", Assert.Throws<EstimationException>(() => MarginFamily.Find("gamma")!.Fit([-1, 2, 3])).Message);
        Assert.Contains("sd > 0", Assert.Throws<ArgumentException>(() => Create("normal 0 -1")).Message);
        Assert.Empty(MarginFamily.Rank([2, 2, 2, 2]));
    }

    [Fact]
    public void A_scale_that_collapses_onto_repeated_values_is_no_fit() => Assert.Equal(
        ["normal"],
        MarginFamily.Rank([.. Enumerable.Range(0, 100).Select(i => Math.Max(0, i - 80.0))])
            .Select(fit => fit.Margin.Family!.Name));

    [Fact]
    public void An_empirical_margin_steps_at_its_values()
    {
        var margin = Margin.Empirical([5, 1, 1, 9]);

        Assert.Equal([0, 0.5, 0.75, 1], new double[] { 0, 1, 8, 9 }.Select(margin.Cdf));
        Assert.Equal([1, 1, 5, 9], new[] { 0, 0.5, 0.51, 1 }.Select(margin.Quantile));
    }

    [Fact]
    public void Normal_margins_and_a_Gaussian_copula_make_the_bivariate_normal()
    {
        var joint =
            new JointDistribution(CopulaFamily.Gaussian.Create(0.5), Create("normal 1 2"), Create("normal 0 1"));

        Near.Equal(1.0 / 3, joint.Cdf(1, 0), 1e-12);
        Near.Equal(-Math.Log(4 * Math.PI * Math.Sqrt(0.75)) - 2, joint.LogDensity(3, -1), 1e-12);
    }

    private static Margin Create(string text) =>
        MarginFamily.Find(text.Split(' ')[0])!.Create(Reference.Numbers(text.Split(' ', 2)[1]));
}
