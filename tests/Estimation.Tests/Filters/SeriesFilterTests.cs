namespace DependenceMonitor.Estimation.Tests;

public sealed class SeriesFilterTests
{
    public static TheoryData<VolatilityFilter> Filters => [VolatilityFilter.Ewma, VolatilityFilter.Garch];

    [Fact]
    public void None_changes_nothing()
    {
        var values = Clustered(1, 1000);

        Assert.Equal(values, Stream(VolatilityFilter.None, values));
        Assert.Equal(values, SeriesFilter.Apply(VolatilityFilter.None, values));
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void Steady_returns_and_claims_pass_almost_untouched(VolatilityFilter kind)
    {
        Func<double, double>[] margins =
            [z => z, z => Math.Exp(1.5 * z), z => Math.Round(z), z => Math.Max(z, 0), z => 100 + z];
        foreach (var margin in margins)
        {
            var untouched = Enumerable.Range(0, 20).Average(seed =>
            {
                var values = Array.ConvertAll(Normal(seed, 1500), margin.Invoke);
                return values.Zip(Stream(kind, values)).Average(pair => pair.First == pair.Second ? 1.0 : 0);
            });

            Assert.InRange(untouched, 0.9, 1);
        }
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void Volatility_clustering_is_removed(VolatilityFilter kind)
    {
        var values = Clustered(2, 20_000);

        Assert.InRange(Clustering(values), 0.15, 1);
        Assert.InRange(Clustering(Stream(kind, values)), -0.04, 0.04);
        Assert.InRange(Clustering(SeriesFilter.Apply(kind, values)), -0.04, 0.04);
    }

    [Theory]
    [InlineData(VolatilityFilter.Ewma, 0)]
    [InlineData(VolatilityFilter.Ewma, 100)]
    [InlineData(VolatilityFilter.Garch, 0)]
    [InlineData(VolatilityFilter.Garch, 100)]
    public void A_lasting_step_in_scale_is_undone_around_the_series_own_centre(VolatilityFilter kind, double centre)
    {
        double[] values = [.. Normal(3, 3000).Select((z, index) => centre + (index < 1000 ? z : 5 * z))];

        var meanSquare = Stream(kind, values)[1200..].Average(value => Math.Pow(value - centre, 2));

        Assert.InRange(Math.Sqrt(meanSquare), 0.8, 1.25);
    }

    [Fact]
    public void Garch_recovers_the_parameters_of_a_long_sample()
    {
        var model = Garch.Fit([.. Clustered(4, 50_000).Select(value => (float)Math.Log(Math.Abs(value)))], out _);

        Assert.Equal(0.09, model.Alpha, 0.01);
        Assert.Equal(0.9, model.Beta, 0.01);
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void Every_finite_series_gives_a_finite_one(VolatilityFilter kind)
    {
        foreach (var values in Enumerable.Range(0, 300).Select(AwkwardSeries.Draw))
        {
            Assert.True(Stream(kind, values).All(double.IsFinite));
            Assert.True(SeriesFilter.Apply(kind, values).All(double.IsFinite));
        }
    }

    [Theory]
    [InlineData(VolatilityFilter.Ewma, 0)]
    [InlineData(VolatilityFilter.Ewma, 700)]
    [InlineData(VolatilityFilter.Garch, 0)]
    [InlineData(VolatilityFilter.Garch, 700)]
    public void One_huge_outlier_does_no_lasting_harm(VolatilityFilter kind, int position)
    {
        var values = Clustered(6, 3000);
        values[position] = 1e300;

        var filtered = Stream(kind, values)[1..];

        Assert.InRange(Clustering(filtered[1300..]), -0.06, 0.06);
        Assert.InRange(Typical(filtered[1300..]) / Typical(filtered[..300]), 0.5, 2);

        static double Typical(double[] part) => part.Select(Math.Abs).Order().ElementAt(part.Length / 2);
    }

    [Theory]
    [MemberData(nameof(Filters))]
    public void Restoring_at_any_point_changes_no_later_value(VolatilityFilter kind)
    {
        var values = Array.ConvertAll(Clustered(7, 1500), value => Math.Round(3 + value, 1));
        var filter = new SeriesFilter(kind, 500);

        var restored = Array.ConvertAll(values, value =>
        {
            var state = States.Of(filter.Write);
            States.Restore(state, (filter = new SeriesFilter(kind, 500)).Read);
            return filter.Next(value);
        });

        Assert.Equal(Stream(kind, values), restored);
        Assert.NotEqual(values, restored);
    }

    private static double[] Stream(VolatilityFilter kind, double[] values) =>
        Array.ConvertAll(values, new SeriesFilter(kind, 500).Next);

    private static IEnumerable<(double X, double Y)> Draws(long seed, int count) =>
        Scenarios.NormalPairs(Scenarios.Gaussian(0), new SeededRandom(seed)).Take(count);

    private static double[] Normal(long seed, int count) => [.. Draws(seed, count).Select(pair => pair.X)];

    private static double[] Clustered(long seed, int count) =>
        [.. Scenarios.GarchMargins(Draws(seed, count)).Select(pair => pair.X)];

    // The rank correlation of successive magnitudes.
    private static double Clustering(double[] values)
    {
        var sizes = Array.ConvertAll(values, Math.Abs);
        return RankedSample.From(sizes.AsSpan(1), sizes.AsSpan(..^1)).Spearman!.Value;
    }
}
