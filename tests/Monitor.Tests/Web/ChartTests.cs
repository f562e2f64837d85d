using DependenceMonitor.Estimation;

namespace DependenceMonitor.Cli.Tests;

public sealed class ChartTests
{
    private static readonly Copula Clayton = CopulaFamily.Clayton.Create(2);

    [Fact]
    public void The_density_grid_matches_the_density_with_u_along_its_rows()
    {
        var copula = Clayton.Rotate(Rotation.Degrees90);
        var cells = DensityGrid.Of(copula);

        Assert.All(new (int Column, int Row)[] { (35, 5), (5, 35), (20, 10), (10, 20) }, cell => Assert.Equal(
            copula.LogDensity((cell.Column + 0.5) / DensityGrid.Size, (cell.Row + 0.5) / DensityGrid.Size)
                / Math.Log(2),
            (cells[cell.Row * DensityGrid.Size + cell.Column] - 128) / 32.0,
            tolerance: 0.05));
    }

    [Theory]
    [InlineData(Rotation.None, false, 0.7089, 0.2503)]
    [InlineData(Rotation.Degrees270, true, 0.7089, 0.2503)]
    [InlineData(Rotation.Degrees90, true, 0.2503, 0.7089)]
    public void The_tail_curve_gives_claytons_concentration(Rotation rotation, bool opposite, double left, double right)
    {
        var copula = Clayton.Rotate(rotation);
        var (u, v) = copula.Sample(20_000, seed: 2);

        var curve = TailCurve.Of(RankedSample.From(u, v), copula, opposite);

        Assert.Equal((0.1, 0.9), (curve.X[9], curve.X[89]));
        Assert.Equal(left, curve.Model[9], 1e-3);
        Assert.Equal(right, curve.Model[89], 1e-3);
        Assert.Equal(left, curve.Observed[9], 0.03);
        Assert.Equal(right, curve.Observed[89], 0.03);
    }

    [Fact]
    public void The_kendall_plot_follows_the_kendall_distribution()
    {
        var (u, v) = Clayton.Sample(20_000, seed: 3);

        var curve = KendallPlot.Of(RankedSample.From(u, v), Clayton);

        Assert.All(curve.X, (w, i) =>
        {
            Assert.Equal(w - w * Math.Log(w), Clayton.KendallDistribution(curve.Observed[i]), 0.02);
            Assert.Equal(w - w * Math.Log(w), Clayton.KendallDistribution(curve.Model[i]), 0.02);
        });
    }

    [Fact]
    public void Ties_do_not_make_the_true_model_look_wrong()
    {
        var (u, v) = Clayton.Sample(20_000, seed: 4);
        var sample =
            RankedSample.From(Array.ConvertAll(u, p => Math.Max(p, 0.4)), Array.ConvertAll(v, p => Math.Max(p, 0.3)));

        Assert.All([TailCurve.Of(sample, Clayton, opposite: false), KendallPlot.Of(sample, Clayton)], curve =>
            Assert.InRange(
                curve.Observed.Zip(curve.Model, (a, b) => Math.Abs(a - b)).Where(double.IsFinite).Max(), 0, 0.05));
    }
}
