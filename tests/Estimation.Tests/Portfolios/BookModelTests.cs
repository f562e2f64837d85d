using CsCheck;

namespace DependenceMonitor.Estimation.Tests;

public sealed class BookModelTests
{
    [Fact]
    public void The_matrix_is_each_pairs_tau_b_with_ties_or_with_gaps() =>
        Gen.Select(Gen.Int[70, 400], Gen.Int[0, 2], Gen.Int).Seeded().Sample(
            (rows, awkwardness, seed) =>
            {
                var random = new SeededRandom(seed);
                var draws = BookScenarios.Equal(0.5, size: 4).Rows(random).Take(rows);
                var columns = Columns(draws.Select(row => Array.ConvertAll(
                    row,
                    z => awkwardness == 1 ? Math.Round(z) : awkwardness == 2 && random.Next(6) == 0 ? double.NaN : z)));
                int[] signs = [1, -1, 1, 1];
                var matrix = new BookSample(columns, signs).Kendall.Signed(signs);
                foreach (var (i, j) in (ReadOnlySpan<(int, int)>)[(0, 1), (1, 3), (3, 2)])
                {
                    var both =
                        columns[i].Zip(columns[j]).Where(pair => !double.IsNaN(pair.First + pair.Second)).ToList();
                    var pair =
                        RankedSample.From([.. both.Select(each => each.First)], [.. both.Select(each => each.Second)]);
                    Assert.Equal(pair.Kendall!.Value, matrix[i][j], 1e-6);
                }
            },
            iter: 30,
            threads: 1);

    [Fact]
    public void The_mean_tail_concentration_is_that_of_the_pairs()
    {
        var columns =
            Columns(BookScenarios.Archimedean(CopulaFamily.Clayton, 3, 2).Rows(new SeededRandom(1)).Take(500));
        var shared = ((int, int)[])[(0, 1), (0, 2), (1, 2)];
        var lowest = Array.ConvertAll(
            columns, column => column.Index().OrderBy(each => each.Item).Take(50).Select(each => each.Index));

        Assert.Equal(
            shared.Average(pair => lowest[pair.Item1].Intersect(lowest[pair.Item2]).Count() / 50.0),
            new BookSample(columns, [1, 1, 1]).Concentration(0.1, upper: false)!.Value,
            1e-12);
    }

    [Theory]
    [InlineData(double.PositiveInfinity, 0.32)]
    [InlineData(3, -0.6)]
    [InlineData(8, 0.92)]
    public void The_elliptical_tables_hold_the_copula(double degrees, double tau)
    {
        double[] cuts = [0.03, 0.25, 0.5, 0.9];
        var spread = new double[51];
        spread[(int)Math.Round(25 * (1 + tau))] = 1;
        var pair = new BookCopula(
            double.IsFinite(degrees) ? CopulaFamily.Student : CopulaFamily.Gaussian, Degrees: degrees).Pair(tau);

        var mixed = EllipticalTables.Mix(degrees, cuts, spread);

        Assert.All(
            mixed.Index(), cell => Assert.Equal(pair.Cdf(cuts[cell.Index / 4], cuts[cell.Index % 4]), cell.Item, 1e-5));
    }

    [Fact]
    public void A_window_shorter_than_the_book_finds_its_factors()
    {
        var book = new FactorBook(200, i => [0.55, i % 2 == 0 ? 0.5 : 0]);

        var factors = Sample(book.Rows(new SeededRandom(1)).Take(120)).Factors;

        Assert.Equal(2, factors.Loadings.Count(factor => Floats.Dot(factor, factor) > 6));
        Assert.Equal(0.38, factors.FirstShare, 0.06);
        Assert.Equal(Math.Sqrt(1 - 0.55), factors.Own.Where((_, i) => i % 2 == 0).Average(), 0.07);
    }

    [Theory]
    [InlineData(1, "student")]
    [InlineData(4, "student")]
    [InlineData(7, "gumbel")]
    [InlineData(8, "student")]
    [InlineData(11, "gaussian")]
    [InlineData(12, "clayton")]
    public void The_true_family_is_chosen_and_seldom_rejected(int number, string family)
    {
        var scenario = BookScenarios.Quiet.Concat(BookScenarios.OtherQuiet).ElementAt(number);
        var windows = scenario.Generate(number).Take(20 * 500).Chunk(500).Select(Sample)
            .Select(sample => (Sample: sample, Fit: BookFit.Rank(sample, BookCopula.Families)[0])).ToList();

        Assert.InRange(windows.Count(each => each.Fit.Copula.Family.Name == family), 17, 20);
        Assert.InRange(windows.Count(each => JointTailsTest.Run(each.Fit, each.Sample)!.Value.PValue < 0.05), 0, 3);
    }

    [Fact]
    public void A_gaussian_is_rejected_and_plainly_beaten_where_the_tails_are_heavy()
    {
        var sample = Sample(BookScenarios.Equal(0.3, degrees: 4).Rows(new SeededRandom(1)).Take(500));

        var fits = BookFit.Rank(sample, [CopulaFamily.Gaussian, CopulaFamily.Student]);

        Assert.InRange(fits[0].Copula.Degrees, 3, 6);
        Assert.True(fits[0].IsPlainlyBetterThan(fits[1], level: 0.001));
        Assert.InRange(JointTailsTest.Run(fits[1], sample)!.Value.PValue, 0, 0.001);
    }

    [Theory]
    [InlineData(1.0, 1.0, 1.0, 1.0)]
    [InlineData(2.0, -1.0, 0.5, -1.0)]
    public void Gaussian_risk_has_its_closed_form(params double[] weights)
    {
        var sample = Sample(BookScenarios.Equal(0.5, 4, double.PositiveInfinity).Rows(new SeededRandom(1)).Take(2000));
        double[] normal = [.. Enumerable.Range(0, 20_000).Select(k => StandardNormal.Quantile((k + 0.5) / 20_000))];
        var withBook = weights.Select((_, i) => weights.Select(
            (weight, j) => weight * (i == j ? 1 : Math.Sin(Math.PI / 2 * sample.Kendall[i, j]))).Sum()).ToArray();
        var deviation = Math.Sqrt(weights.Zip(withBook, (a, b) => a * b).Sum());

        var risk = new BookRisk([normal, normal, normal, normal], weights, [1, 1, 1, 1])
            .Under(new BookCopula(CopulaFamily.Gaussian), sample.Kendall.Mean, () => sample.Factors);

        Assert.Equal(2.3263, risk.Total.ValueAtRisk / deviation, 0.01);
        Assert.Equal(2.6652, risk.Total.ExpectedShortfall / deviation, 0.01);
        Assert.All(weights.Index(), each => Assert.Equal(
            2.6652 * each.Item * withBook[each.Index] / deviation, risk.Contributions[each.Index], 0.05));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void The_value_at_risk_is_that_of_the_books_own_draws(int number)
    {
        var rows =
            BookScenarios.Quiet.Concat(BookScenarios.OtherQuiet).ElementAt(number).Generate(1).Take(20_000).ToList();
        var sample = Sample(rows.Take(3000));
        var fit = BookFit.Rank(sample, BookCopula.Families)[0];

        var risk =
            new BookRisk([.. sample.Members.Select(member => member.Sorted)], [.. rows[0].Select(_ => -1.0)], Ones(30))
            .Under(fit.Copula, fit.Kendall, () => fit.Factors);

        Assert.InRange(rows.Count(row => -row.Sum() > risk.Total.ValueAtRisk), 140, 270);
    }

    [Fact]
    public void A_carried_price_goes_missing_and_the_zeros_of_claims_do_not()
    {
        var (prices, claims, random) = (new StaleRun(), new StaleRun(), new SeededRandom(1));

        var carried = Enumerable.Range(0, 530).Select(row => prices.Next(row < 500 ? random.NextNormal() : 0)).ToList();
        var sparse = Enumerable.Range(0, 5000).Select(_ => claims.Next(random.Next(10) == 0 ? random.NextDouble() : 0));

        Assert.InRange(carried.Count(double.IsNaN), 18, 29);
        Assert.InRange(sparse.Count(double.IsNaN), 0, 25);
        Assert.Equal(1, prices.Next(1));
    }

    private static int[] Ones(int count) => [.. Enumerable.Repeat(1, count)];

    private static BookSample Sample(IEnumerable<double[]> rows)
    {
        var columns = Columns(rows);
        return new BookSample(columns, Ones(columns.Length));
    }

    private static double[][] Columns(IEnumerable<double[]> rows)
    {
        var all = rows.ToArray();
        return [.. all[0].Select((_, i) => Array.ConvertAll(all, row => row[i]))];
    }
}
