using CsCheck;
using static DependenceMonitor.Estimation.Tests.KernelSamples;

namespace DependenceMonitor.Estimation.Tests;

public sealed class KernelFitTests
{
    [Theory]
    [InlineData("student 0.6 4", "none", 500)]
    [InlineData("independence", "none", 250)]
    [InlineData("clayton 3", "rounded", 250)]
    [InlineData("gumbel 1.4", "some zeros", 250)]
    [InlineData("joe 2", "mostly zeros", 250)]
    [InlineData("independence", "mostly zeros", 250)]
    [InlineData("frank -8", "holidays", 250)]
    [InlineData("gaussian 0.999", "none", 250)]
    [InlineData("bb1 0.5 1.5", "none", 30)]
    public void The_kernels_reach_the_peak_of_the_scalar_likelihood(string truth, string ties, int size)
    {
        var sample = Draw(Parse(truth), size, seed: 2, ties);

        Assert.All(CopulaSelector.Default.Rank(sample).Fits, fit =>
        {
            var family = fit.Copula.Family;
            var scalar = new PairLikelihood(sample.Censored.Ranges(), fit.Copula.Rotation);
            var found = ParameterSearch.Minimize(family, 0, values => -scalar.Of(family.Build(values)), start: null);
            var peak = scalar.Of(family.Build(family.ParametersAt(found)));
            Near.Equal(peak, fit.LogLikelihood, absolute: 1e-4, what: $"{fit.Copula}");
        });
    }

    [Fact]
    public void Condensed_cells_give_the_likelihood_of_all_their_strips() => Gen.Select(
        OneOf("student -0.8 3", "gaussian 0.3", "clayton 3", "joe 3", "bb1 0.8 1.5", "frank 8", "gumbel 3"),
        OneOf("idle", "some zeros", "mostly zeros"),
        Gen.Enum<Rotation>(),
        Gen.Int[500, 1500]).Seeded().Sample((truth, ties, rotation, size) =>
        {
            var copula = Parse(truth).Rotate(rotation);
            var sample = Draw(copula, size, seed: size, ties);

            Near.Equal(
                RankLikelihood.Terms(copula, sample).Sum(),
                RankLikelihood.Of(copula.Family, sample, copula.Rotation)([.. copula.Parameters]),
                absolute: 5e-4);
        });

    [Fact]
    public void The_strips_across_a_large_tie_become_a_few()
    {
        var ranks = Draw(Parse("student 0.6 4"), 5000, seed: 1, "idle").Censored;
        Assert.InRange(ranks.Cells!.Given.Length, 1000, 3000);
        Assert.InRange(ranks.CondensedAt(Rotation.None)!.Given.Length, 32, 64);
    }

    [Fact]
    public void Giving_up_on_hopeless_candidates_never_changes_the_choice() => Gen.Select(
        OneOf("student -0.6 3", "gaussian 0.97", "clayton 1", "joe 3", "bb1 0.3 1.2", "frank 1", "galambos 1"),
        OneOf("none", "rounded", "some zeros"),
        Gen.Int[200, 700],
        Gen.Enum<Criterion>()).Seeded().Sample(
        (truth, ties, size, criterion) =>
        {
            var sample = Draw(Parse(truth), size, seed: size, ties);
            var selector = new CopulaSelector { Criterion = criterion };
            Assert.Equal($"{selector.Rank(sample).Fits[0].Copula}", $"{selector.Select(sample).Copula}");
        });

    [Fact]
    public void The_kept_candidate_is_fitted_against_the_sign_of_tau()
    {
        var (sample, kept) = (Draw(Parse("gaussian -0.7"), 300, seed: 5), (CopulaFamily.Gumbel, Rotation.None));
        bool IsKept(CopulaFit fit) => (fit.Copula.Family, fit.Copula.Rotation) == kept;

        var fit = Assert.Single(CopulaSelector.Default.Rank(sample, kept).Fits, IsKept);

        Assert.Equal((1, true), (fit.Copula.Parameters[0], fit.OnBoundary));
        Assert.DoesNotContain(CopulaSelector.Default.Rank(sample).Fits, IsKept);
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(1, 500)]
    [InlineData(-1, 500)]
    public void Perfect_dependence_gives_its_bound_and_finite_rivals(int sign, int size)
    {
        var x = Enumerable.Range(0, size).Select(i => Math.Max(-0.5, Math.Sin(i))).ToArray();

        var fits = CopulaSelector.Default.Rank(RankedSample.From(x, Array.ConvertAll(x, value => sign * value))).Fits;

        Assert.Equal(sign > 0 ? CopulaFamily.Comonotone : CopulaFamily.Countermonotone, fits[0].Copula.Family);
        Assert.All(fits.Skip(1), fit => Assert.True(double.IsFinite(fit.LogLikelihood!.Value)));
    }

    [Theory]
    [InlineData("gumbel 2")]
    [InlineData("student 0.4 1.2")]
    [InlineData("gumbel-barnett 0.5")]
    public void The_terms_are_those_of_the_scalar_likelihood_with_or_without_a_kernel(string text)
    {
        var copula = Parse(text).Rotate(Rotation.Degrees90);
        var sample = Draw(copula, 51, seed: 9, "some zeros");

        Assert.Equal(
            new PairLikelihood(sample.Censored.Ranges(), copula.Rotation).Terms(copula.Unrotated),
            RankLikelihood.Terms(copula, sample),
            (expected, actual) => Math.Abs(expected - actual) < 1e-9);
    }

    private static Gen<string> OneOf(params string[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);
}
