namespace DependenceMonitor.Estimation;

/// <summary>A distribution fitted to one variable, and how well it fits.</summary>
public sealed class MarginFit
{
    internal MarginFit(Margin margin, double[] sorted)
    {
        var (cdf, n) = (Array.ConvertAll(sorted, margin.Cdf), (double)sorted.Length);
        var empirical = new EmpiricalMargin(sorted);
        Margin = margin;
        LogLikelihood = margin.LogLikelihood(sorted);
        KolmogorovSmirnov = cdf.Select((p, i) => Math.Max((i + 1) / n - p, p - i / n)).Max();
        PValue = KolmogorovTail(KolmogorovSmirnov * (Math.Sqrt(n) + 0.12 + 0.11 / Math.Sqrt(n)));
        Rmse = Math.Sqrt(cdf.Select((p, i) => Elementary.Square(p - empirical.Cdf(sorted[i]))).Average());
    }

    /// <summary>The fitted distribution.</summary>
    public Margin Margin { get; }

    /// <summary>Σ ln f over the values.</summary>
    public double LogLikelihood { get; }

    /// <summary>Akaike's criterion; lower is better.</summary>
    public double Aic => 2 * Margin.Parameters.Count - 2 * LogLikelihood;

    /// <summary>The Kolmogorov–Smirnov statistic D, the largest gap between the empirical and the fitted CDF.</summary>
    public double KolmogorovSmirnov { get; }

    /// <summary>
    /// The classical p-value of D. It takes the parameters as known, so it is too large: a small one rejects the
    /// margin, and a large one does not confirm it.
    /// </summary>
    public double PValue { get; }

    /// <summary>The root mean square gap between the empirical and the fitted CDF at the values.</summary>
    public double Rmse { get; }

    private static double KolmogorovTail(double z) => z < 0.2
        ? 1
        : Math.Min(1, 2 * Enumerable.Range(1, 30).Sum(k => (k % 2 == 1 ? 1 : -1) * Math.Exp(-2 * k * k * z * z)));
}
