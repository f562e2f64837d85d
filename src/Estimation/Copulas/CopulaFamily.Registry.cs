namespace DependenceMonitor.Estimation;

public sealed partial class CopulaFamily
{
    /// <summary>Every built-in family.</summary>
    public static IReadOnlyList<CopulaFamily> All => Registry.Families;

    /// <summary>No dependence: C = uv.</summary>
    public static CopulaFamily Independence => IndependenceCopula.Definition;

    /// <summary>Perfect positive dependence: C = min(u, v).</summary>
    public static CopulaFamily Comonotone => FrechetCopula.Comonotone;

    /// <summary>Perfect negative dependence: C = max(u + v − 1, 0).</summary>
    public static CopulaFamily Countermonotone => FrechetCopula.Countermonotone;

    /// <summary>The copula of the normal distribution with correlation ρ. It has no tail dependence.</summary>
    public static CopulaFamily Gaussian => GaussianCopula.Definition;

    /// <summary>
    /// The copula of Student's t with correlation ρ and ν degrees of freedom. Both tails are dependent.
    /// </summary>
    public static CopulaFamily Student => StudentCopula.Definition;

    /// <summary>Clayton's family, with dependence in the lower tail.</summary>
    public static CopulaFamily Clayton => ClaytonCopula.Definition;

    /// <summary>Gumbel's family, with dependence in the upper tail.</summary>
    public static CopulaFamily Gumbel => GumbelCopula.Definition;

    /// <summary>Frank's family, symmetric and without tail dependence.</summary>
    public static CopulaFamily Frank => FrankCopula.Definition;

    /// <summary>Joe's family, with strong dependence in the upper tail.</summary>
    public static CopulaFamily Joe => JoeCopula.Definition;

    /// <summary>The Clayton–Gumbel family, with a different coefficient in each tail.</summary>
    public static CopulaFamily BB1 => BB1Copula.Definition;

    // A class of its own, so that building one family does not start building the list that holds it.
    private static class Registry
    {
        public static readonly IReadOnlyList<CopulaFamily> Families =
        [
            Independence,
            Comonotone,
            Countermonotone,
            FrechetCopula.Definition,
            FrechetCopula.Mardia,
            Gaussian,
            Student,
            Clayton,
            Gumbel,
            Frank,
            Joe,
            AliMikhailHaqCopula.Definition,
            AliMikhailHaqCopula.Power,
            RationalCopula.Definition,
            BB1,
            BB7Copula.Definition,
            GalambosCopula.Definition,
            HuslerReissCopula.Definition,
            MarshallOlkinCopula.Definition,
            MinMaxCopula.Definition,
            FgmFamilies.Classical,
            FgmFamilies.PathakVellaisamy,
            CelebiogluCuadrasCopula.Definition,
            GumbelBarnettCopula.Definition,
            FgmFamilies.Power,
            FgmFamilies.Parabolic,
            FgmFamilies.Exponential,
            FgmFamilies.Ratio,
            FgmFamilies.HuangKotz,
            FgmFamilies.BairamovKotz,
            FgmFamilies.LaiXie,
        ];
    }
}
