namespace DependenceMonitor.Estimation;

/// <summary>The outcome of a goodness-of-fit test.</summary>
/// <param name="Test">The test's name.</param>
/// <param name="Statistic">The distance between the sample and the fitted copula.</param>
/// <param name="PValue">How often the fitted copula itself gives so large a distance; small values reject it.</param>
/// <param name="Replicates">The number of bootstrap samples behind the p-value.</param>
public sealed record TestResult(string Test, double Statistic, double PValue, int Replicates)
{
    /// <summary>The sample counts as one more replicate, which keeps the level right for any number of them.</summary>
    internal static TestResult Of(GoodnessOfFit test, double observed, IEnumerable<double> replicates)
    {
        // A replicate with the sample's own ranks must count, although its sum was taken in another order.
        var reached = replicates.Select(value => !(value < observed * (1 - 1e-6))).ToList();
        return new TestResult(
            test.Name, observed, (reached.Count(yes => yes) + 1.0) / (reached.Count + 1), reached.Count);
    }
}
