namespace DependenceMonitor.Estimation.Tests;

public sealed class ReferenceTestTests
{
    public static TheoryData<string> Rows => Reference.Names("gof");

    [Theory]
    [MemberData(nameof(Rows))]
    public void Statistics_match_R(string name)
    {
        var (row, sample, family, rotation) = Reference.Row("gof", name);
        var copula = Estimator.PseudoLikelihood.Fit(family, sample, rotation).Copula;
        (string Key, GoodnessOfFit Test)[] tests =
        [
            ("sn", GoodnessOfFit.EmpiricalCramerVonMises), ("anchisq", GoodnessOfFit.RosenblattAndersonDarling),
            ("kendall_sn", GoodnessOfFit.KendallCramerVonMises), ("kendall_tn", GoodnessOfFit.KendallKolmogorovSmirnov),
        ];

        Assert.All(
            tests.Where(pair => row[pair.Key] is not null),
            pair => Near.Equal((double)row[pair.Key]!, pair.Test.Statistic(copula, sample), 2e-4, what: pair.Key));
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void P_values_match_R_within_Monte_Carlo_error(string name)
    {
        const int Replicates = 300;
        var (row, sample, family, rotation) = Reference.Row("gof", name);
        var fit = Estimator.PseudoLikelihood.Fit(family, sample, rotation);
        var expected = (double)row["gofcopula_p"]!;
        var error =
            Math.Sqrt(expected * (1 - expected) * (1.0 / Replicates + 1 / (double)row["gofcopula_replicates"]!));

        var result = GoodnessOfFit.EmpiricalCramerVonMises.Test(fit, sample, seed: 1, Replicates);

        Near.Equal(expected, result.PValue, absolute: 3 * error + 1.0 / Replicates);
    }
}
