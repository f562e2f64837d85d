namespace DependenceMonitor.Estimation.Tests;

/// <summary>
/// What every copula must satisfy, checked on members of every registered family and on each construction.
/// </summary>
public sealed class CopulaContractTests
{
    // No two of these add up to 1 or coincide, so no difference straddles the crease of a singular copula.
    private static readonly double[] Us = [0.013, 0.11, 0.29, 0.52, 0.74, 0.93];
    private static readonly double[] Vs = [0.021, 0.16, 0.37, 0.58, 0.81, 0.975];

    private static readonly Dictionary<string, Copula> Members = Enumerate().DistinctBy(copula => copula.ToString())
        .ToDictionary(copula => copula.ToString());

    public static TheoryData<string> Names => [.. Members.Keys];

    private static IEnumerable<(double U, double V)> Grid => Us.SelectMany(_ => Vs, (u, v) => (u, v));

    [Fact]
    public void Every_documented_family_is_registered_once() =>
        Assert.Equal(31, CopulaFamily.All.DistinctBy(family => family.Name).Count());

    [Theory]
    [MemberData(nameof(Names))]
    public void Margins_are_uniform(string name) => Assert.All(Us, t =>
    {
        // The primitive is asked just inside the edge, since the public method answers for the edge itself.
        Near.Equal(t, Members[name].CdfCore(t, 1 - 1e-10), absolute: 1e-8);
        Near.Equal(t, Members[name].CdfCore(1 - 1e-10, t), absolute: 1e-8);
        Near.Equal(0, Members[name].CdfCore(t, 1e-10), absolute: 1e-8);
        Near.Equal(0, Members[name].CdfCore(1e-10, t), absolute: 1e-8);
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Cdf_is_2_increasing_and_within_the_Frechet_bounds(string name)
    {
        const double Side = 1.0 / 16;
        var copula = Members[name];
        for (var u = Side; u < 1; u += Side)
        {
            for (var v = Side; v < 1; v += Side)
            {
                var value = copula.CdfCore(u, v);
                Assert.InRange(value, Math.Max(u + v - 1, 0) - 1e-12, Math.Min(u, v) + 1e-12);
                Assert.True(value - copula.Cdf(u + Side, v) - copula.Cdf(u, v + Side) + copula.Cdf(u + Side, v + Side)
                    > -1e-12);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Conditional_and_density_are_the_derivatives_of_the_cdf(string name) => Assert.All(Grid, point =>
    {
        var (copula, (u, v), step) = (Members[name], point, 1e-5);
        Near.Equal(
            (copula.Cdf(u + step, v) - copula.Cdf(u - step, v)) / (2 * step), copula.Conditional(u, v), absolute: 1e-5);
        if (copula.HasDensity)
        {
            var slope = (copula.Conditional(u, v + step) - copula.Conditional(u, v - step)) / (2 * step);
            Near.Equal(slope, Math.Exp(copula.LogDensity(u, v)), 1e-4, 1e-6);
        }
        else
        {
            Assert.Throws<NotSupportedException>(() => copula.LogDensity(u, v));
        }
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Inverse_conditional_round_trips(string name) => Assert.All(Grid, point =>
    {
        // Where the conditional law has an atom, p lies within the jump.
        var (copula, (u, p)) = (Members[name], point);
        var (v, margin) = (copula.InverseConditional(u, p), copula.HasDensity ? 0 : 1e-6);
        Assert.InRange(
            p,
            copula.Conditional(u, Math.Max(0, v - margin)) - 1e-8,
            copula.Conditional(u, Math.Min(1, v + margin)) + 1e-8);
    });

    [Theory]
    [MemberData(nameof(Names))]
    public void Samples_reproduce_tau_rho_and_the_Kendall_distribution(string name)
    {
        // The tolerances are about four standard errors.
        var copula = Members[name];
        var (u, v) = copula.Sample(copula.Family.Parameters.Count == 0 ? 1500 : 4000, seed: 7);
        var (sample, root) = (RankedSample.From(u, v), Math.Sqrt(u.Length));
        Near.Equal(copula.Kendall, sample.Kendall, absolute: 3 / root);
        Near.Equal(copula.Spearman, sample.Spearman, absolute: 4 / root);
        Near.Equal(0.5, v.Average(), absolute: 1.2 / root);
        Near.Equal(
            copula.KendallDistribution(0.2), u.Zip(v, copula.Cdf).Average(c => c <= 0.2 ? 1.0 : 0), absolute: 2 / root);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Tau_and_rho_equal_their_integrals(string name)
    {
        var copula = Members[name];
        const int Side = 60;
        double[] middles = [.. Enumerable.Range(0, Side).Select(i => (i + 0.5) / Side)];
        Near.Equal(12 * middles.SelectMany(_ => middles, copula.Cdf).Average() - 3, copula.Spearman, absolute: 1e-3);
        if (copula.Family.Parameters.Count > 0)
        {
            var distribution = copula.Rotation != Rotation.None && !copula.HasDensity
                ? copula.KendallDistribution
                : copula.PrepareKendallDistribution();
            Near.Equal(
                3 - 4 * Quadrature.OverUnitInterval(distribution, 1e-7),
                copula.Kendall,
                absolute: copula.Family.HasDensity ? 1e-4 : 2e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Tail_coefficients_are_the_limits_of_the_cdf(string name)
    {
        // A limit of zero can be approached very slowly, so there the ratio need only be falling.
        var copula = Members[name];
        Check(copula.LowerTail, q => copula.Cdf(q, q) / q);
        Check(copula.UpperTail, q => (2 * q - 1 + copula.Cdf(1 - q, 1 - q)) / q);

        static void Check(double limit, Func<double, double> ratio)
        {
            var (far, near) = (Math.Abs(ratio(1e-3) - limit), Math.Abs(ratio(1e-8) - limit));
            Assert.True(near < 1e-3 || near < 0.8 * far, $"The gap to {limit} went from {far} to {near}.");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Nothing_is_NaN_on_or_next_to_an_edge(string name) => AssertDefinedAtEdges(Members[name]);

    [Fact]
    public void Nothing_is_NaN_at_the_fitting_bounds() => Assert.All(
        CopulaFamily.All.SelectMany(family => Enumerable.Range(0, 1 << family.Parameters.Count).Select(corner =>
            family.Create(family.ParametersAt([.. family.Parameters.Select((_, i) => (double)(corner >> i & 1))])))),
        copula =>
        {
            AssertDefinedAtEdges(copula);
            Assert.InRange(copula.Kendall, -1 - 1e-9, 1 + 1e-9);
            Assert.InRange(copula.Spearman, -1 - 1e-9, 1 + 1e-9);
        });

    private static void AssertDefinedAtEdges(Copula copula)
    {
        double[] edges = [0, 1e-200, 1e-12, 0.4, 1 - 1e-12, 1];
        foreach (var (u, v) in edges.SelectMany(_ => edges, (u, v) => (u, v)))
        {
            double[] values = [copula.Cdf(u, v), copula.Conditional(u, v), copula.InverseConditional(u, v)];
            Assert.True(
                values.All(value => value is >= 0 and <= 1), $"{copula} at ({u}, {v}): {string.Join(", ", values)}");
            Assert.True(
                !copula.HasDensity || copula.LogDensity(u, v) < double.PositiveInfinity,
                $"{copula}'s density at ({u}, {v})");
        }
    }

    private static IEnumerable<Copula> Enumerate()
    {
        foreach (var family in CopulaFamily.All)
        {
            // Two members of each family, from the region that fits search.
            foreach (var position in (double[][])[[0.15, 0.3, 0.6, 0.2], [family.Sign == 0 ? 0.7 : 0.4, 0.1, 0.4, 0.5]])
            {
                var values = family.ParametersAt(position);
                yield return family.Create(
                    [.. values.Select((value, i) => family.Parameters[i].IsWhole ? Math.Ceiling(value) : value)]);
            }
        }

        foreach (var name in (string[])["clayton -0.4", "clayton -1", "amh 1", "rational 0.5 0",
            "rational 0.7 0.25", "student 0.5 0.7"])
        {
            yield return Reference.Copula(name);
        }

        foreach (var name in (string[])["bb1 0.8 1.4", "student 0.5 3", "marshall-olkin 0.3 0.7"])
        {
            foreach (var rotation in Rotations.All.Skip(1))
            {
                yield return Reference.Copula(name).Rotate(rotation);
            }
        }

        yield return ArchimedeanCopula.FromGenerator(t => (1 / t - 1) * (1 - t));
        yield return ((ArchimedeanCopula)Reference.Copula("frank 3")).OuterPower(1.5);
        yield return ((ArchimedeanCopula)Reference.Copula("joe 2")).InnerPower(0.5);
        yield return ExtremeValueCopula.FromPickands(t => 1 - 0.7 * t + 0.5 * t * t + 0.2 * t * t * t);
        yield return CopulaFamily.GeneralizedFgm("sine", t => Math.Sin(Math.PI * t)).Create(0.1, 2);
    }
}
