namespace DependenceMonitor.Estimation;

/// <summary>The integrals behind a copula's measures where it has no closed forms.</summary>
internal static class CopulaIntegrals
{
    /// <summary>
    /// E f(U, V). It integrates over u and the conditional probability of v, where even strong dependence is smooth.
    /// </summary>
    public static double Expectation(this Copula copula, Func<double, double, double> function)
    {
        var sum = 0.0;
        foreach (var (u, outer) in Quadrature.UnitRule)
        {
            foreach (var (p, inner) in Quadrature.UnitRule)
            {
                if (outer * inner > 1e-14)
                {
                    sum += outer * inner * function(u, Elementary.Interior(copula.InverseConditionalCore(u, p)));
                }
            }
        }

        return sum;
    }

    /// <summary>∬ C du dv, adaptively, since a copula without a density has creases.</summary>
    public static double Volume(this Copula copula) => Quadrature.Integrate(
        u => Quadrature.Integrate(v => copula.Cdf(u, v), 0, u, 1e-11)
            + Quadrature.Integrate(v => copula.Cdf(u, v), u, 1, 1e-11),
        0,
        1,
        1e-9);

    /// <summary>Σ ln c over the points, or −∞ if one of them is impossible.</summary>
    public static double LogLikelihood(this Copula copula, ReadOnlySpan<double> u, ReadOnlySpan<double> v)
    {
        var sum = 0.0;
        for (var i = 0; i < u.Length; i++)
        {
            sum += copula.LogDensityCore(u[i], v[i]);
        }

        return double.IsNaN(sum) ? double.NegativeInfinity : sum;
    }
}
