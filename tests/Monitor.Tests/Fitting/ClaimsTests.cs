using System.CommandLine;
using System.Text.Json.Nodes;
using CsCheck;
using DependenceMonitor.Estimation;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli.Tests;

/// <summary><c>fit</c> on claims as insurers have them: with zeros, recoveries, limits and few years.</summary>
public sealed class ClaimsTests : IDisposable
{
    // The rows of data/loss-alae.csv whose loss reached its policy limit (Frees and Valdez, 1998), from 0.
    private static readonly int[] CappedRows =
    [
        424, 441, 1013, 1023, 1033, 1203, 1208, 1215, 1216, 1217, 1221, 1226, 1306, 1348, 1351, 1352, 1354,
        1362, 1364, 1365, 1366, 1368, 1462, 1463, 1464, 1465, 1467, 1487, 1488, 1490, 1491, 1492, 1497, 1498,
    ];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("depmon-claims-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task A_tail_that_the_zeros_leave_open_is_remarked_on()
    {
        var (u, v) = CopulaFamily.Gaussian.Create(0.7).Sample(300, seed: 1);
        var path = Path.Combine(_folder.FullName, "open.csv");
        var rows = u.Zip(v, (x, y) => $"{Math.Max(0, x - 0.8)},{Math.Max(0, y - 0.8)}");
        await File.WriteAllLinesAsync(path, rows.Prepend("x,y"), TestContext.Current.CancellationToken);

        Assert.Contains("leave the tail of joint losses open", $"{(await FitAsync(path))["remarks"]}");
        Assert.DoesNotContain("leave the tail", $"{(await FitAsync(Case("zeros-claims")))["remarks"]}");
    }

    [Fact]
    public async Task Claims_with_70_percent_zeros_keep_their_upper_tail_and_their_reserve()
    {
        var (cut, uncut) = (await FitAsync(Case("zeros-claims")), await FitAsync(Case("zeros-claims-uncut")));

        Assert.Equal(0.59, (double)cut["fits"]![0]!["upperTail"]!, 0.03);
        Assert.Equal(105_136, (double)uncut["risk"]!["underReserve"]!["expectedShortfall"]!, 1.0);
        Assert.Equal(105_136, (double)cut["risk"]!["underReserve"]!["expectedShortfall"]!, 4000.0);
        Assert.Equal(0.7, (double)cut["margins"]![0]!["fits"]![0]!["zeroShare"]!);
    }

    [Fact]
    public async Task One_recovery_does_not_turn_claims_into_returns()
    {
        var risk = (await FitAsync(Case("one-recovery")))["risk"]!;

        Assert.Equal("upper", (string)risk["lossTail"]!);
        Assert.Equal(16_633, (double)risk["copula"]!["valueAtRisk"]!, 1.0);
    }

    [Fact]
    public async Task A_level_beyond_the_data_uses_the_fitted_margins_and_warns()
    {
        var risk = (await FitAsync(
            Case("twenty-five-years"), "--family gumbel --method likelihood --margins pareto --level 0.995"))["risk"]!;

        var value = (double)risk["copula"]!["valueAtRisk"]!;
        Assert.InRange(
            value, (double)risk["observed"]!["valueAtRisk"]!, 0.9 * (double)risk["copula"]!["expectedShortfall"]!);
        Assert.Equal("pareto", (string)risk["margins"]![0]!["family"]!);
        Assert.Contains("outruns the data", (string)risk["warnings"]![0]!);
        Assert.Null(risk["observed"]!["valueAtRiskInterval"]![1]);
    }

    [Fact]
    public async Task Capped_claims_give_the_published_margins_and_copula()
    {
        var path = Path.Combine(_folder.FullName, "capped.csv");
        File.WriteAllLines(path, File.ReadLines(Repository.PathOf("data/loss-alae.csv"))
            .Select((line, i) => $"{line},{(i == 0 ? "censored" : CappedRows.Contains(i - 1) ? "1" : "0")}"));

        var found = await FitAsync(
            path, "--x loss --y alae --x-censored censored --family gumbel --method likelihood --margins pareto");

        Assert.Equal(1.122, (double)found["fits"]![0]!["margins"]![0]!["parameters"]![0]!, 5e-4);
        Assert.Equal(1.453, (double)found["fits"]![0]!["parameters"]![0]!, 5e-4);
        Assert.Contains(found["risk"]!["warnings"]!.AsArray(), warning => $"{warning}".Contains("loss barely has"));
    }

    [Fact]
    public async Task The_power_of_Ali_Mikhail_and_Haq_is_not_left_on_an_edge()
    {
        var fit = (await FitAsync(Case("amh-power"), "--family amh-power"))["fits"]![0]!;

        Assert.Equal(5.047, (double)fit["logLikelihood"]!, 2e-3);
        Assert.Equal(0.508, (double)fit["parameters"]![0]!, 0.01);
        Assert.Equal(0.055, (double)fit["parameters"]![1]!, 0.005);
    }

    [Fact]
    public async Task A_margin_without_a_mean_has_no_shortfall_and_says_so()
    {
        var risk = (await FitAsync(Case("zeros-claims-uncut"), "--family gumbel --margins cauchy,empirical"))["risk"]!;

        Assert.Null(risk["copula"]!["expectedShortfall"]);
        Assert.Contains(risk["warnings"]!.AsArray(), warning => $"{warning}".Contains("x has an infinite mean"));
    }

    [Fact]
    public void The_monitor_and_fit_agree_on_a_window()
    {
        Copula[] copulas =
            [CopulaFamily.Gumbel.Create(2), CopulaFamily.Student.Create(-0.4, 4), CopulaFamily.Frank.Create(1)];
        Converter<double, double>[] margins =
            [u => u, u => Math.Round(u, 1), u => Math.Max(u, 0.3), u => Math.Max(u, 0.8), u => Math.Min(u, 0.9)];

        Gen.Select(Gen.Int[0, 2], Gen.Int[0, 4], Gen.Int[60, 400], Gen.Int[1, 1000]).Seeded().Sample(
            (copula, margin, window, seed) => AssertAgreement(copulas[copula], margins[margin], window, seed),
            iter: 15);
    }

    private static void AssertAgreement(Copula copula, Converter<double, double> margin, int window, int seed)
    {
        var (u, v) = copula.Sample(2 * window, seed);
        var (x, y, events) = (Array.ConvertAll(u, margin), Array.ConvertAll(v, margin), new List<PairEvent>());
        var monitor =
            new PairMonitor("x/y", new() { Window = window, Hop = window / 2, Filter = VolatilityFilter.None });
        x.Zip(y).ToList().ForEach(row => monitor.Observe(new Observation(null, row.First, row.Second), events));

        Assert.All(events.OfType<Snapshot>(), (snapshot, hop) =>
        {
            var rows = ((int)snapshot.Index - window)..(int)snapshot.Index;
            var command = new Command("fit");
            var plan = new FitOptions(command).Read(command.Parse("--replicates 1"), [x[rows], y[rows]]);
            var found = plan.Run(["x", "y"], MultivariateSample.From(x[rows], y[rows]), []);

            // After its first window, a pair keeps its family until another is plainly better.
            var model = snapshot.Model!;
            var fit = found.Fits
                .FirstOrDefault(fit => (fit.Family.Name, (int)fit.Rotation) == (model.Family, model.Rotation));
            Assert.True(hop > 0 || fit == found.Fits[0]);
            Assert.Equal(found.Pair!.KendallInterval!.Value.Low, snapshot.KendallInterval!.Value.Low, 1e-12);
            Assert.Equal(found.Pair.KendallInterval.Value.High, snapshot.KendallInterval.Value.High, 1e-12);
            if (fit is not null)
            {
                Assert.Equal(fit.Parameters, model.Parameters, (a, b) => Math.Abs(a - b) <= 1e-6 * (1 + Math.Abs(a)));
                Assert.Equal(fit.Tests[0].Result!.Statistic, snapshot.Gof[0].Statistic!.Value, 1e-7);
            }
        });
    }

    private static string Case(string name) => Repository.PathOf($"tests/data/cases/{name}.csv");

    private static async Task<JsonNode> FitAsync(string path, string options = "--seed 1")
    {
        var (code, output, errors) =
            await DepmonProcess.RunAsync(["fit", path, "--gof", "none", "--format", "json", .. options.Split(' ')]);
        Assert.True(code == 0, errors);
        return JsonNode.Parse(output)!;
    }
}
