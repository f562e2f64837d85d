using CsCheck;
using static DependenceMonitor.Estimation.Tests.KernelSamples;

namespace DependenceMonitor.Estimation.Tests;

public sealed class CensoringTests
{
    [Theory]
    [InlineData("gumbel 2", Rotation.None)]
    [InlineData("student 0.7 3", Rotation.None)]
    [InlineData("clayton 6", Rotation.Degrees180)]
    [InlineData("pathak-vellaisamy 0.2 1 2 0.5", Rotation.Degrees90)]
    public void A_cell_has_the_probability_that_the_cdf_gives_it(string text, Rotation rotation)
    {
        var copula = Parse(text).Rotate(rotation);
        UnitRange[] sides = [new(0, 0.7), new(0.4, 0.55), new(0.9, 1), new(0.8 - 1e-5, 0.8 + 1e-5)];
        var cells = sides.SelectMany(_ => sides, (u, v) => (U: u, V: v)).SkipLast(1).ToArray();
        UnitRange Narrowed(UnitRange side) => side.Width < 0.01 ? new(0.8, 0.8) : side;

        var terms = new PairLikelihood([.. cells.Select(c => new Cell(Narrowed(c.U), Narrowed(c.V)))], rotation)
            .Terms(copula.Unrotated);

        Assert.All(cells, (cell, i) => Near.Equal(
            copula.Cdf(cell.U.High, cell.V.High) - copula.Cdf(cell.U.Low, cell.V.High)
                - copula.Cdf(cell.U.High, cell.V.Low) + copula.Cdf(cell.U.Low, cell.V.Low),
            Math.Exp(terms[i]) * cell.U.Width * cell.V.Width,
            relative: 1e-3,
            absolute: 1e-13));
    }

    [Theory]
    [InlineData("clayton 2", "some zeros")]
    [InlineData("gumbel 2", "mostly zeros")]
    [InlineData("student 0.6 4", "mostly zeros")]
    [InlineData("bb1 0.5 1.5", "rounded")]
    [InlineData("galambos 1.3", "mostly zeros")]
    public void Ties_do_not_bias_a_fit(string text, string ties)
    {
        var (truth, sample) = (Parse(text), Draw(Parse(text), 20_000, seed: 7, ties));

        var fit = Estimator.PseudoLikelihood.Fit(truth.Family, sample).Copula;

        Assert.Equal(truth.Kendall, fit.Kendall, 0.025);
        Assert.Equal(truth.UpperTail, fit.UpperTail, 0.05);
    }

    [Fact]
    public void A_method_that_ties_would_bias_gives_way_to_the_likelihood()
    {
        var sample = Draw(Parse("gumbel 2"), 500, seed: 1, "mostly zeros");

        Assert.All(
            [Estimator.Tau, Estimator.Rho, Estimator.Moments],
            method => Assert.Equal(Estimator.PseudoLikelihood, method.Fit(CopulaFamily.Gumbel, sample).Estimator));
        Assert.Equal(Estimator.Distance, Estimator.Distance.Fit(CopulaFamily.Gumbel, sample).Estimator);
    }

    [Fact]
    public void Negating_a_tied_series_rotates_every_fit() =>
        Gen.Select(Gen.Int[1, 1000], Gen.Bool).Seeded().Sample(
            (seed, isRounded) =>
            {
                var (x, y) = Series(Parse("joe 2"), 220, seed, isRounded ? "rounded" : "mostly zeros");
                var (plain, negated) = (RankedSample.From(x, y), RankedSample.From([.. x.Select(value => -value)], y));
                Assert.All(CopulaSelector.Default.Families, family => Near.Equal(
                    Estimator.PseudoLikelihood.Fit(family, plain).LogLikelihood!.Value,
                    Estimator.PseudoLikelihood.Fit(family, negated, Rotation.Degrees90).LogLikelihood,
                    absolute: 1e-5));
            },
            iter: 20);

    [Theory]
    [InlineData("pseudo-likelihood")]
    [InlineData("ifm")]
    [InlineData("likelihood")]
    public void Caps_do_not_bias_a_fit(string method)
    {
        var (sample, exponential) = (Capped(Parse("gumbel 2"), 1500, seed: 1), MarginFamily.Find("exponential"));
        var estimator = Estimator.Find(method)!.WithMargins(exponential, exponential);

        var fit = estimator.Fit(CopulaFamily.Gumbel, sample);

        Near.Equal(2, fit.Copula.Parameters[0], absolute: 3 * fit.StandardErrors()[0]!.Value);
        Assert.InRange(fit.StandardErrors()[0]!.Value, 0.04, 0.07);
        var naive = estimator.Fit(CopulaFamily.Gumbel, RankedSample.From(sample.X, sample.Y));
        Assert.InRange(naive.Copula.Parameters[0], 1, 1.8);
    }

    [Fact]
    public void A_test_of_capped_values_keeps_the_true_family_and_rejects_another()
    {
        double PValue(CopulaFamily family, int seed)
        {
            var sample = Capped(Parse("gumbel 2"), 300, seed);
            var fit = Estimator.PseudoLikelihood.Fit(family, sample);
            return GoodnessOfFit.WangWells.Test(fit, sample, seed, 19).PValue;
        }

        Assert.InRange(Enumerable.Range(1, 30).Average(seed => PValue(CopulaFamily.Gumbel, seed)), 0.38, 0.68);
        Assert.Equal(0.05, PValue(CopulaFamily.Clayton, 1));
    }

    [Fact]
    public void A_column_that_is_all_censored_is_refused() => Assert.Contains(
        "only where it reached its limit",
        Assert.Throws<EstimationException>(() =>
            CopulaSelector.Default.Select(RankedSample.From([1, 2, 3], [2, 1, 3], [], [true, true, true]))).Message);

    [Fact]
    public void The_interval_for_tau_holds_on_mostly_zeros()
    {
        var truth = Draw(Parse("gumbel 2"), 200_000, seed: 0, "mostly zeros").Kendall;

        var intervals = Enumerable.Range(1, 400)
            .Select(seed => Draw(Parse("gumbel 2"), 500, seed, "mostly zeros").KendallInterval!.Value);

        Assert.InRange(intervals.Count(interval => interval.Low <= truth && truth <= interval.High), 364, 392);
    }

    /// <summary>Exponential losses under limits that differ by row, and cap a third of each column.</summary>
    private static RankedSample Capped(Copula copula, int count, int seed)
    {
        var ((u, v), random) = (copula.Sample(count, seed), new SeededRandom(seed, 1));
        var (x, y) = (Cap(u), Cap(v));
        return RankedSample.From(x.Values, y.Values, x.Capped, y.Capped);

        (double[] Values, bool[] Capped) Cap(double[] uniforms)
        {
            var rows = Array.ConvertAll(uniforms, p => (Loss: -Math.Log(1 - p), Limit: 0.5 + random.Next(3)));
            return ([.. rows.Select(r => Math.Min(r.Loss, r.Limit))], [.. rows.Select(r => r.Loss > r.Limit)]);
        }
    }
}
