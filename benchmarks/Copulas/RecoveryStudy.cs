using DependenceMonitor.Estimation;

namespace DependenceMonitor.Benchmarks;

/// <summary>
/// Fits samples of known copulas by every method: bias, error, and how often the 95% interval holds the truth.
/// </summary>
internal sealed class RecoveryStudy : IStudy
{
    private const int Size = 400;

    private static readonly Margin X = MarginFamily.Find("lognormal")!.Create(1, 0.5);
    private static readonly Margin Y = MarginFamily.Find("exponential")!.Create(2);

    public string Name => "estimators";

    public string Description => "Each estimator recovering known parameters, with the coverage of its intervals.";

    public Task<int> RunAsync(string[] arguments)
    {
        (Copula Truth, IReadOnlyList<Estimator> Methods)[] cases =
        [
            (CopulaFamily.Clayton.Create(2), Estimator.All),
            (CopulaFamily.Gumbel.Create(1.5).Rotate(Rotation.Degrees90), Estimator.All),
            (CopulaFamily.Student.Create(0.5, 4), [Estimator.PseudoLikelihood, Estimator.Tau]),
            (
                CopulaFamily.BB1.Create(0.6, 1.5),
                [Estimator.PseudoLikelihood, Estimator.Moments, Estimator.FullLikelihood]),
            (CopulaFamily.Find("marshall-olkin")!.Create(0.4, 0.7), [Estimator.Distance]),
        ];
        Console.WriteLine($"Samples of {Size}, with margins {X} and {Y}.\n");
        Console.WriteLine("| Copula | Method | Parameter | Samples | Mean | RMSE | Coverage |");
        Console.WriteLine("| --- | --- | --- | ---: | ---: | ---: | ---: |");
        foreach (var (truth, methods) in cases)
        {
            foreach (var method in methods)
            {
                Report(truth, method.WithMargins(X.Family, Y.Family));
            }
        }

        return Task.FromResult(0);
    }

    private static void Report(Copula truth, Estimator method)
    {
        // Some methods take their errors from a bootstrap or a chain, at a hundred times the cost.
        var samples = method.Name is "moments" or "distance" or "ifm" or "bayes" ? 100 : 400;
        var fits = Enumerable.Range(1, samples).AsParallel().AsOrdered().Select(seed =>
        {
            // A bootstrap inside the fit uses seed 1, so the samples keep clear of it.
            var (x, y) = new JointDistribution(truth, X, Y).Sample(Size, 1000 + seed);
            var fit = method.WithSeed(seed).Fit(truth.Family, RankedSample.From(x, y), truth.Rotation);
            return fit.CredibleIntervals ?? [.. fit.Copula.Parameters.Zip(fit.StandardErrors(), Interval)];
        }).ToList();

        foreach (var (index, value) in truth.Parameters.Index())
        {
            var estimates = fits.ConvertAll(fit => fit[index]);
            var error = Math.Sqrt(estimates.Average(estimate => Math.Pow(estimate.Value - value, 2)));
            var coverage = estimates.Average(estimate => estimate.Low <= value && value <= estimate.High ? 100.0 : 0);
            Console.WriteLine($"| {truth} | {method} | {truth.Family.Parameters[index].Name} | {samples} | "
                + $"{estimates.Average(estimate => estimate.Value):F3} | {error:F3} | {coverage:F1}% |");
        }
    }

    // An estimate without a standard error counts as a miss.
    private static IntervalEstimate Interval(double value, double? error) =>
        new(value, value - IntervalEstimate.Z * (error ?? 0), value + IntervalEstimate.Z * (error ?? 0));
}
