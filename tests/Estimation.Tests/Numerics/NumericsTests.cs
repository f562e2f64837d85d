namespace DependenceMonitor.Estimation.Tests;

/// <summary>The probabilities here were computed with mpmath at 40 digits.</summary>
public sealed class NumericsTests
{
    [Theory]
    [InlineData(-37, 5.725571222524577e-300)]
    [InlineData(-20, 2.7536241186062337e-89)]
    [InlineData(-8, 6.220960574271784e-16)]
    [InlineData(-3, 0.0013498980316300946)]
    [InlineData(-1, 0.15865525393145705)]
    [InlineData(-1e-05, 0.49999601057719606)]
    [InlineData(0.4, 0.6554217416103242)]
    [InlineData(2, 0.9772498680518208)]
    public void The_normal_distribution_keeps_its_relative_accuracy(double z, double p)
    {
        Near.Equal(p, StandardNormal.Cdf(z), 1e-12);
        Near.Equal(Math.Log(p), StandardNormal.LogCdf(z), 1e-13);
        Near.Equal(z, StandardNormal.Quantile(p), 1e-13, 1e-15);
    }

    [Theory]
    [InlineData(0.3, -1e+20, 3.495007233838561e-07)]
    [InlineData(0.3, 0.2, 0.544619617595772)]
    [InlineData(1, -3, 0.10241638234956672)]
    [InlineData(2.01, -1.4, 0.14795054309468902)]
    [InlineData(4, -1316.0, 1.0002211320712116e-12)]
    [InlineData(4, -0.0001, 0.49996250000007814)]
    [InlineData(6.44, 2.5, 0.9780686070754968)]
    [InlineData(30, -2.99, 0.0027635869033283862)]
    [InlineData(30, -12, 2.790092707599628e-13)]
    [InlineData(1000, -3.01, 0.0013390121366846685)]
    [InlineData(1000, -0.7, 0.2420450569963012)]
    [InlineData(100000, -6, 9.899647278008813e-10)]
    public void Students_distribution_keeps_its_relative_accuracy(double nu, double t, double p)
    {
        Near.Equal(p, new StudentDistribution(nu).Cdf(t), 1e-10);
        Near.Equal(t, new StudentDistribution(nu).Quantile(p), 1e-10);
    }

    [Fact]
    public void Students_quantile_inverts_its_cdf_everywhere()
    {
        var random = new SeededRandom(1);
        for (var trial = 0; trial < 20_000; trial++)
        {
            var law = new StudentDistribution(0.3 * Math.Exp(10 * random.NextDouble()));
            var p = 0.5 * Math.Exp(-80 * Math.Pow(random.NextDouble(), 6));
            Near.Equal(p, law.Cdf(law.Quantile(p)), 1e-10);
        }
    }

    [Theory]
    [InlineData(1e-20)]
    [InlineData(3e-16)]
    [InlineData(-1e-9)]
    [InlineData(1e-6)]
    public void Logarithms_and_exponentials_are_accurate_near_zero(double x)
    {
        Near.Equal(x - x * x / 2 + x * x * x / 3, Elementary.Log1p(x), 1e-15);
        Near.Equal(x + x * x / 2 + x * x * x / 6, Elementary.Expm1(x), 1e-15);
    }

    [Fact]
    public void A_root_is_found_at_any_scale_and_a_missing_one_gives_the_nearer_end()
    {
        Near.Equal(1e-100, Roots.Solve(x => x * x, 1e-200, 0, 1), 1e-13);
        Near.Equal(0.3, Roots.Solve(x => x < 0.3 ? 0 : 1, 0.5, 0, 1), 1e-13);
        Assert.Equal(1, Roots.Solve(x => x, 2, 0, 1));
    }

    [Fact]
    public void The_minimizer_follows_a_curved_valley_stops_at_a_bound_and_gets_past_a_kink()
    {
        var valley = Minimizer.Minimize(
            p => 100 * Math.Pow(p[1] - p[0] * p[0], 2) + Math.Pow(0.7 - p[0], 2), [0.1, 0.9], 1e-14).Point;
        var bound = Minimizer.Minimize(p => Math.Pow(p[0] + 1, 2) + Math.Pow(p[1] - p[0] - 0.4, 2), [0.5, 0.5]).Point;
        var kink = Minimizer.Minimize(p => p[0] > 0.6 ? double.NaN : Math.Abs(p[0] - 0.31), [0.6]).Point;

        Near.Equal(0.49, valley[1], 1e-5);
        Assert.Equal(0, bound[0]);
        Near.Equal(0.4, bound[1], 1e-6);
        Near.Equal(0.31, kink[0], 1e-4);
    }

    [Fact]
    public void A_restored_generator_carries_on_and_the_order_of_seeds_matters()
    {
        var (original, restored) = (new SeededRandom(1, 2), new SeededRandom());
        using var state = new MemoryStream();
        original.NextDouble();
        original.Write(new BinaryWriter(state));
        state.Position = 0;
        restored.Read(new BinaryReader(state));

        Assert.Equal(original.NextUInt64(), restored.NextUInt64());
        Assert.NotEqual(new SeededRandom(1, 2).NextUInt64(), new SeededRandom(2, 1).NextUInt64());
    }
}
