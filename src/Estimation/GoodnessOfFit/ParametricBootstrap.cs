namespace DependenceMonitor.Estimation;

/// <summary>P-values from a given number of replicates, in any dimension.</summary>
internal static class ParametricBootstrap
{
    private const int Stage = 50, Exceedances = 25;
    private const double Level = 0.05;

    /// <summary>Runs the replicates side by side, each from a seed of its own. One that fails is left out.</summary>
    /// <exception cref="EstimationException">A test does not apply to the family.</exception>
    public static IReadOnlyList<TestResult> Test(
        IReadOnlyList<GoodnessOfFit> tests,
        CopulaFamily family,
        IDiscrepancy sample,
        Func<SeededRandom, IDiscrepancy> replicate,
        BootstrapOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Replicates);
        if (tests.Select(test => test.Objection(family)).FirstOrDefault(reason => reason is not null) is { } objection)
        {
            throw new EstimationException(objection);
        }

        var (observed, results) = (Statistics(sample), new double[]?[options.Replicates]);
        var parallel =
            new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation };
        var outcomes = new TestResult?[tests.Count];
        for (var done = 0; outcomes.Contains(null);)
        {
            var end = options.StopsEarly ? Math.Min(done + Stage, results.Length) : results.Length;
            Parallel.For(done, end, parallel, Run);
            var found = results.OfType<double[]>().ToList();
            done = end;
            foreach (var (i, test) in tests.Index())
            {
                outcomes[i] ??= Settled(test, observed[i], found.ConvertAll(all => all[i]), results.Length - done);
            }

            options.Progress?.Report(outcomes.Contains(null) ? 0 : results.Length - done);
        }

        return [.. outcomes.OfType<TestResult>()];

        double[] Statistics(IDiscrepancy gaps) => [.. tests.Select(test => test.Statistic(gaps))];

        void Run(int index)
        {
            try
            {
                results[index] = Statistics(replicate(new SeededRandom(options.Seed, index)));
            }
            catch (Exception error) when (EstimationException.IsNumerical(error))
            {
                results[index] = null;
            }

            options.Progress?.Report(1);
        }
    }

    /// <summary>The result, unless the replicates that are left could still change what it says.</summary>
    private static TestResult? Settled(GoodnessOfFit test, double observed, List<double> replicates, int left)
    {
        var (result, count) = (TestResult.Of(test, observed, replicates), replicates.Count);
        var (reached, error) = (Math.Round(result.PValue * (count + 1)) - 1, Math.Sqrt(Level * (1 - Level) / count));
        if (left == 0 || (reached >= Exceedances && result.PValue > Level + 4 * error))
        {
            return result;
        }

        var isOutOfReach = reached == 0 && count >= Stage
            && left * ReplicateTail.Fit([.. replicates]).Beyond(observed) < 0.1;
        return isOutOfReach ? result with { PValue = 1.0 / (count + left + 1) } : null;
    }
}
