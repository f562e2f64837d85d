namespace DependenceMonitor.Estimation.Tests;

public sealed class ConstructionTests
{
    [Theory]
    [InlineData("gumbel", "0.5", "theta must be in [1, inf), but is 0.5")]
    [InlineData("gaussian", "1", "rho must be in (-1, 1)")]
    [InlineData("student", "0.5", "takes 2 parameters (rho in (-1, 1); nu in (0, inf)), not 1")]
    [InlineData("clayton", "NaN", "theta must be in [-1, inf)")]
    [InlineData("minmax", "2.5", "whole numbers")]
    [InlineData("frechet", "0.7 0.5", "alpha must be in [0, 0.5] when beta = 0.5")]
    [InlineData("rational", "-0.7 0.5", "alpha must be in [-0.5, 0.5]")]
    [InlineData("huang-kotz", "0.6 1 2", "theta must be in [-0.25, 0.5] when p = 1, alpha = 2")]
    [InlineData("independence", "1", "takes no parameters")]
    public void A_parameter_out_of_range_is_refused_with_the_range(string family, string values, string message) =>
        Assert.Contains(
            message, Assert.Throws<ArgumentException>(() => Reference.Copula($"{family} {values}")).Message);

    [Fact]
    public void Singular_families_equal_their_formulas() => Assert.All([(0.2, 0.7), (0.9, 0.6), (0.45, 0.3)], point =>
    {
        var (u, v) = point;
        var (m, w, rest) = (Math.Min(u, v), Math.Max(u + v - 1, 0), (1 - u) * (1 - v));
        Near.Equal(0.3 * m + 0.2 * w + 0.5 * u * v, Reference.Copula("frechet 0.3 0.2").Cdf(u, v), 1e-14);
        Near.Equal(0.0625 * m + 0.1875 * w + 0.75 * u * v, Reference.Copula("mardia -0.5").Cdf(u, v), 1e-14);
        Near.Equal(
            Math.Max((u * v - 0.4 * rest) / (1 - 0.3 * rest), 0),
            Reference.Copula("rational 0.3 0.4").Cdf(u, v),
            1e-14);
        Near.Equal(
            Math.Min(Math.Pow(u, 0.7) * v, u * Math.Pow(v, 0.2)),
            Reference.Copula("marshall-olkin 0.3 0.8").Cdf(u, v),
            1e-14);
        Near.Equal(
            v - Math.Pow(Math.Max(Math.Cbrt(v) + Math.Cbrt(1 - u) - 1, 0), 3),
            Reference.Copula("minmax 3").Cdf(u, v),
            1e-14);
    });

    [Fact]
    public void Rotations_reflect_the_draws()
    {
        var copula = Reference.Copula("marshall-olkin 0.3 0.8");
        var (u, v) = copula.Sample(1, seed: 1);
        (double, double) First(Rotation rotation) => copula.Rotate(rotation).Draw(new SeededRandom(1));

        Assert.Equal((1 - u[0], v[0]), First(Rotation.Degrees90));
        Assert.Equal((1 - u[0], 1 - v[0]), First(Rotation.Degrees180));
        Assert.Equal((u[0], 1 - v[0]), First(Rotation.Degrees270));
        Assert.Same(copula, copula.Rotate(Rotation.Degrees90).Rotate(Rotation.None));
    }

    [Fact]
    public void A_users_generator_gives_the_family_that_it_belongs_to()
    {
        AssertSame("clayton 2", ArchimedeanCopula.FromGenerator(t => Math.Pow(t, -2) - 1));
        AssertSame(
            "gumbel 2", ArchimedeanCopula.FromGenerator(t => Math.Log(t) * Math.Log(t), t => 2 * Math.Log(t) / t));
        AssertSame("clayton -0.5", ArchimedeanCopula.FromGenerator(t => 1 - Math.Sqrt(t)));
        Assert.False(ArchimedeanCopula.FromGenerator(t => (1 - t) * (1 - t)).HasDensity);
    }

    [Fact]
    public void Powers_of_a_generator_give_the_two_parameter_families()
    {
        AssertSame("bb1 0.8 1.7", ((ArchimedeanCopula)Reference.Copula("clayton 0.8")).OuterPower(1.7));
        AssertSame("amh-power 0.8 2", ((ArchimedeanCopula)Reference.Copula("amh 0.8")).InnerPower(0.5));
    }

    [Fact]
    public void A_users_Pickands_function_gives_the_family_that_it_belongs_to()
    {
        AssertSame("gumbel 2", ExtremeValueCopula.FromPickands(t => double.Hypot(t, 1 - t)));
        AssertSame(
            "marshall-olkin 0.3 0.8", ExtremeValueCopula.FromPickands(t => 1 - Math.Min(0.3 * (1 - t), 0.8 * t)));
    }

    [Fact]
    public void A_users_kernel_gives_the_family_that_it_belongs_to()
    {
        var family = CopulaFamily.GeneralizedFgm("mine", t => 1 - t * t);

        AssertSame("huang-kotz 0.2 2 2", family.Create(0.2, 2));
        Near.Equal(-0.25, family.AdmissibleRange(1).Lower, 1e-4);
    }

    [Fact]
    public void Functions_of_the_wrong_shape_are_refused()
    {
        Assert.Throws<ArgumentException>(() => ArchimedeanCopula.FromGenerator(t => 1 - t * t));
        Assert.Throws<ArgumentException>(() => ArchimedeanCopula.FromGenerator(t => 1 / t));
        Assert.Throws<ArgumentException>(() => ExtremeValueCopula.FromPickands(t => 1 - 2 * t * (1 - t)));
        Assert.Throws<ArgumentException>(() => CopulaFamily.GeneralizedFgm("wrong", t => t));
    }

    [Fact]
    public void Generators_add_and_level_curves_hold_their_level() => Assert.All(
        CopulaFamily.All.Select(family => family.Build(family.ParametersAt([0.4, 0.3, 0.5, 0.5])))
            .OfType<ArchimedeanCopula>(),
        copula =>
        {
            Near.Equal(copula.Generator(0.6) + copula.Generator(0.7), copula.Generator(copula.Cdf(0.6, 0.7)), 1e-10);
            Near.Equal(0.3, copula.Cdf(0.6, copula.LevelCurve(0.3, 0.6)), 1e-10);
        });

    private static void AssertSame(string name, Copula made)
    {
        var known = Reference.Copula(name);
        Assert.Equal(known.HasDensity, made.HasDensity);
        Near.Equal(known.Kendall, made.Kendall, absolute: 1e-6);
        Near.Equal(known.Spearman, made.Spearman, absolute: 1e-5);
        Near.Equal(known.LowerTail, made.LowerTail, absolute: 1e-4);
        Near.Equal(known.UpperTail, made.UpperTail, absolute: 1e-4);
        Near.Equal(known.KendallDistribution(0.3), made.KendallDistribution(0.3), 1e-6);
        Near.Equal(known.Cdf(0.3, 0.8), made.Cdf(0.3, 0.8), 1e-12);
        Near.Equal(known.InverseConditional(0.3, 0.8), made.InverseConditional(0.3, 0.8), 1e-7);
        if (known.HasDensity)
        {
            Near.Equal(known.LogDensity(0.3, 0.8), made.LogDensity(0.3, 0.8), absolute: 1e-6);
        }
    }
}
