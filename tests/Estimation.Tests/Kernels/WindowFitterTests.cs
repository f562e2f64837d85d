using static DependenceMonitor.Estimation.Tests.KernelSamples;

namespace DependenceMonitor.Estimation.Tests;

public class WindowFitterTests
{
    [Theory]
    [InlineData("student 0.6 4", "none", 500)]
    [InlineData("independence", "none", 250)]
    [InlineData("clayton 3", "rounded", 250)]
    [InlineData("gumbel 1.4", "some zeros", 250)]
    [InlineData("joe 2", "mostly zeros", 250)]
    [InlineData("frank -8", "holidays", 250)]
    [InlineData("gaussian 0.999", "none", 250)]
    [InlineData("bb1 0.5 1.5", "none", 30)]
    public void Warm_and_cold_starts_reach_the_optimum_of_the_general_path(string truth, string ties, int size)
    {
        var (x, y) = Series(Parse(truth), 3 * size, seed: 2, ties);
        var fitter = new WindowFitter(CopulaSelector.Default);
        for (var start = 0; start <= 2 * size; start += size / 10)
        {
            var sample = RankedSample.From(x.AsSpan(start, size), y.AsSpan(start, size));
            var warm = fitter.Refit(sample, keep: null);
            AssertSameOptima(Cold(sample), warm);
            if (start == 2 * size)
            {
                AssertSameOptima(CopulaSelector.Default.Rank(sample).Fits, warm);
            }
        }
    }

    [Fact]
    public void Warm_start_survives_any_jump_between_windows()
    {
        string[] regimes = ["gaussian 0.9995", "frank -1", "clayton 60", "independence", "student -0.9 2", "joe 30"];
        var fitter = new WindowFitter(CopulaSelector.Default with { Rotations = [Rotation.None] });
        foreach (var (from, to) in regimes.SelectMany(from => regimes.Select(to => (from, to))))
        {
            fitter.Refit(Draw(Parse(from), 300, seed: 3), keep: null);
            var sample = Draw(Parse(to), 300, seed: 4);
            var cold = new WindowFitter(CopulaSelector.Default with { Rotations = [Rotation.None] });
            AssertSameOptima(cold.Refit(sample, keep: null), fitter.Refit(sample, keep: null));
        }
    }

    [Fact]
    public void The_kept_candidate_is_fitted_against_the_sign_of_tau()
    {
        var sample = Draw(Parse("gaussian -0.7"), 300, seed: 5);
        var kept = (CopulaFamily.Gumbel, Rotation.None);
        Assert.DoesNotContain(Cold(sample), fit => Candidate(fit) == kept);
        var fits = new WindowFitter(CopulaSelector.Default).Refit(sample, kept);
        var fit = Assert.Single(fits, fit => Candidate(fit) == kept);
        Assert.Equal((1, true), (fit.Copula.Parameters[0], fit.OnBoundary));
    }

    [Fact]
    public void Other_families_and_criteria_are_ranked_as_the_selector_ranks_them()
    {
        var selector = new CopulaSelector
        {
            Families = [CopulaFamily.Find("galambos")!, CopulaFamily.Student, CopulaFamily.Gumbel],
            Criterion = Criterion.Bic,
        };
        var sample = Draw(Parse("gumbel 2"), 200, seed: 6);
        Assert.Equal(
            selector.Rank(sample).Fits.Select(Candidate),
            new WindowFitter(selector).Refit(sample, keep: null).Select(Candidate));
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(1, 500)]
    [InlineData(-1, 500)]
    public void Perfect_dependence_gives_its_bound_and_finite_rivals(int sign, int size)
    {
        var x = Enumerable.Range(0, size).Select(i => Math.Sin(i)).ToArray();
        var fits = Cold(RankedSample.From(x, Array.ConvertAll(x, value => sign * value)));
        Assert.Equal(sign > 0 ? CopulaFamily.Comonotone : CopulaFamily.Countermonotone, fits[0].Copula.Family);
        Assert.All(fits.Skip(1), fit => Assert.True(double.IsFinite(fit.LogLikelihood!.Value)));
    }

    [Fact]
    public void A_constant_series_has_no_fits() => Assert.Empty(Cold(RankedSample.From([1, 2, 3, 4], [7, 7, 7, 7])));

    [Fact]
    public void Restored_fitter_continues_bit_for_bit()
    {
        var (original, restored) = (new WindowFitter(CopulaSelector.Default), new WindowFitter(CopulaSelector.Default));
        original.Refit(Draw(Parse("student 0.6 4"), 300, seed: 7), keep: null);
        using var stream = new MemoryStream();
        original.Write(new BinaryWriter(stream));
        stream.Position = 0;
        restored.Read(new BinaryReader(stream));

        var next = Draw(Parse("student 0.6 4"), 300, seed: 8);
        var expected = original.Refit(next, keep: null).SelectMany(fit => fit.Copula.Parameters).ToList();
        Assert.Equal(expected, restored.Refit(next, keep: null).SelectMany(fit => fit.Copula.Parameters));
        Assert.NotEqual(expected, Cold(next).SelectMany(fit => fit.Copula.Parameters));
    }

    [Theory]
    [InlineData("gumbel 2")]
    [InlineData("student 0.4 1.2")]
    [InlineData("galambos 1")]
    public void Log_densities_are_those_of_the_copula_with_or_without_a_kernel(string text)
    {
        var copula = Parse(text).Rotate(Rotation.Degrees90);
        var (sample, densities) = (Draw(copula, 51, seed: 9), new double[51]);
        WindowFitter.LogDensities(copula, sample, densities);
        Assert.All(densities, (value, i) => Assert.Equal(copula.LogDensity(sample.U[i], sample.V[i]), value, 1e-9));
    }

    private static IReadOnlyList<CopulaFit> Cold(RankedSample sample) =>
        new WindowFitter(CopulaSelector.Default).Refit(sample, keep: null);

    private static (CopulaFamily, Rotation) Candidate(CopulaFit fit) => (fit.Copula.Family, fit.Copula.Rotation);

    private static void AssertSameOptima(IReadOnlyList<CopulaFit> expected, IReadOnlyList<CopulaFit> actual)
    {
        Assert.Equal(expected.Count, actual.Count);
        Assert.Equal(expected[0].Aic!.Value, actual[0].Aic!.Value, 1e-5);
        foreach (var fit in actual)
        {
            // A fit from the general path, the fallback of a search that failed, keeps its sample.
            Assert.Null(fit.Sample);
            var peer = expected.Single(other => Candidate(other) == Candidate(fit));
            Assert.Equal(peer.LogLikelihood!.Value, fit.LogLikelihood!.Value, 1e-5);
        }
    }
}
