namespace DependenceMonitor.Estimation;

/// <summary>Draws samples from a fit, gives them the ties of the data, and fits each of them again.</summary>
internal static class ParametricBootstrap
{
    /// <summary>What <paramref name="measure"/> makes of each refitted copula and its replicate, in order.</summary>
    /// <remarks>A replicate whose margins cannot be fitted is left out.</remarks>
    public static List<T> Run<T>(
        CopulaFit fit, RankedSample sample, BootstrapOptions options, Func<Copula, RankedSample, T> measure)
        where T : class
    {
        int[] tiesX = [.. sample.DoubledRanksX.Order()], tiesY = [.. sample.DoubledRanksY.Order()];
        var source = fit.Joint is null ? CensoredFit.Of(fit.Copula, sample) : fit.Copula;
        return Repeat(options, index =>
        {
            var (u, v) = source.Sample(sample.Count, new SeededRandom(options.Seed, index));
            var replicate = new RankedSample(
                WithTies(u, tiesX),
                WithTies(v, tiesY),
                fit.Joint is null ? null : Array.ConvertAll(u, fit.Joint.X.Quantile),
                fit.Joint is null ? null : Array.ConvertAll(v, fit.Joint.Y.Quantile));
            try
            {
                return measure(fit.Estimator.Refit(fit, replicate), replicate);
            }
            catch (Exception error) when (error is EstimationException or ArgumentException && fit.Joint is not null)
            {
                return null;
            }
        });
    }

    /// <summary>Runs the replicates side by side, and keeps the results that are not null.</summary>
    public static List<T> Repeat<T>(BootstrapOptions options, Func<int, T?> replicate)
        where T : class
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Replicates);
        var results = new T?[options.Replicates];
        var parallel =
            new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation };
        Parallel.For(0, results.Length, parallel, index =>
        {
            results[index] = replicate(index);
            options.Progress?.Report(1);
        });
        return [.. results.OfType<T>()];
    }

    /// <summary>The k-th smallest draw takes the rank of the k-th smallest observation (Kojadinovic, 2017).</summary>
    private static int[] WithTies(double[] draws, int[] sortedRanks)
    {
        var (order, ranks) = (Ranks.Sort(draws).Order, new int[draws.Length]);
        for (var k = 0; k < order.Length; k++)
        {
            ranks[order[k]] = sortedRanks[k];
        }

        return ranks;
    }
}
