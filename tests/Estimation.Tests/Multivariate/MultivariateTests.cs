namespace DependenceMonitor.Estimation.Tests;

public sealed class MultivariateTests
{
    public static TheoryData<string> Members =>
        ["independence", "gaussian 0.6 -0.2 0.3", "student 0.6 -0.2 0.3 4.5", "clayton 1.5", "gumbel 1.8", "frank 5"];

    [Theory]
    [MemberData(nameof(Members))]
    public void Integrating_out_a_variable_leaves_the_pair(string name)
    {
        var copula = Create(name);

        var density = Quadrature.OverUnitInterval(w => Math.Exp(copula.LogDensity(0.3, w, 0.8)));

        Near.Equal(copula.Pair(0, 2).LogDensity(0.3, 0.8), Math.Log(density), absolute: 1e-8);
        Near.Equal(copula.Pair(0, 2).Cdf(0.3, 0.8), copula.Cdf(0.3, 1 - 1e-9, 0.8), absolute: 2e-5);
        Assert.Equal(copula.Pair(0, 2).Cdf(0.3, 0.8), copula.Cdf(0.3, 1, 0.8));
    }

    [Theory]
    [InlineData("clayton 1.5")]
    [InlineData("gumbel 1.8")]
    [InlineData("frank 5")]
    public void The_density_in_six_dimensions_integrates_to_that_in_five(string name) => Near.Equal(
        Math.Exp(Create(name, 5).LogDensity(0.3, 0.5, 0.6, 0.2, 0.8)),
        Quadrature.OverUnitInterval(w => Math.Exp(Create(name, 6).LogDensity(0.3, 0.5, 0.6, 0.2, 0.8, w))),
        1e-8);

    [Theory]
    [InlineData("gaussian 0.6 -0.2 0.3")]
    [InlineData("student 0.6 -0.2 0.3 4.5")]
    public void The_orthant_probability_equals_its_formula(string name) => Near.Equal(
        0.125 + (Math.Asin(0.6) + Math.Asin(-0.2) + Math.Asin(0.3)) / (4 * Math.PI),
        Create(name).Cdf(0.5, 0.5, 0.5),
        absolute: 1e-5);

    [Theory]
    [MemberData(nameof(Members))]
    public void Samples_follow_the_cdf_and_give_back_the_parameters(string name)
    {
        var copula = Create(name);
        var columns = copula.Sample(1500, seed: 1);
        var sample = MultivariateSample.From(columns);

        var fit = MultivariateFit.Of(copula.Family, sample);

        Assert.All(columns, column => Near.Equal(0.5, column.Average(), absolute: 0.03));
        Near.Equal(copula.Cdf(0.4, 0.7, 0.6), sample.EmpiricalCopula(0.4, 0.7, 0.6), absolute: 0.025);
        Assert.All(
            fit.StandardErrors(),
            (error, i) => Near.Equal(copula.Parameters[i], fit.Copula.Parameters[i], absolute: 3.5 * error!.Value));
    }

    [Fact]
    public void In_two_dimensions_the_fits_are_those_of_the_pair() => Assert.All(MultivariateCopula.Families, family =>
    {
        var pair = Reference.Sample("sim-clayton");
        var expected = Estimator.PseudoLikelihood.Fit(family, pair);

        Near.Equal(
            expected.LogLikelihood!.Value,
            MultivariateFit.Of(family, MultivariateSample.From(pair.X!, pair.Y!)).LogLikelihood,
            absolute: 1e-6);
    });

    [Fact]
    public void No_change_of_one_correlation_improves_a_fit()
    {
        var sample = MultivariateSample.From(
            [.. Enumerable.Range(1, 4).Select(column => Reference.IndexReturns(column)[..200])]);
        var fit = MultivariateFit.Of(CopulaFamily.Student, sample);

        Assert.All(
            Enumerable.Range(0, 14),
            move => Assert.True(fit.LogLikelihood > sample.Points.Sum(MultivariateCopula.Create(
            CopulaFamily.Student,
            4,
            Derivatives.Moved([.. fit.Copula.Parameters], move / 2, move % 2 == 0 ? 1e-3 : -1e-3)).LogDensityCore)));
    }

    [Theory]
    [InlineData("frank 900")]
    [InlineData("clayton 300")]
    [InlineData("gumbel 150")]
    public void Extreme_dependence_is_sampled_and_evaluated(string name)
    {
        var copula = Create(name);
        var columns = copula.Sample(500, seed: 1);

        Near.Equal(copula.Pair(0, 1).Kendall, RankedSample.From(columns[0], columns[1]).Kendall, absolute: 0.003);
        Assert.True(double.IsFinite(copula.LogDensity(0.97, 0.98, 0.99)));
    }

    [Theory]
    [InlineData("gaussian 0.9 0.9 -0.9", "positive definite")]
    [InlineData("student 0.5 4", "3 correlations and nu")]
    [InlineData("frank -2", "[0, inf)")]
    [InlineData("joe 2", "family of pairs")]
    public void A_copula_that_does_not_exist_is_refused(string name, string reason) =>
        Assert.Contains(reason, Assert.Throws<ArgumentException>(() => Create(name)).Message);

    [Fact]
    public void A_repeated_column_has_no_correlation_matrix()
    {
        var pair = Reference.Sample("sim-clayton");
        var sample = MultivariateSample.From(pair.X!, pair.Y!, pair.X!);

        Assert.Contains(
            "Leave it out",
            Assert.Throws<EstimationException>(() => MultivariateFit.Of(CopulaFamily.Gaussian, sample)).Message);
    }

    private static MultivariateCopula Create(string text, int dimension = 3)
    {
        var name = text.Split(' ')[0];
        return MultivariateCopula.Create(CopulaFamily.Find(name)!, dimension, Reference.Numbers(text[name.Length..]));
    }
}
