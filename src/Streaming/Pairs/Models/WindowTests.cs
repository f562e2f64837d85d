using System.Collections;
using DependenceMonitor.Estimation;

namespace DependenceMonitor.Streaming;

/// <summary>The tests of a window's model, which are run when they are first read. For one thread at a time.</summary>
internal sealed class WindowTests(IReadOnlyList<GoodnessOfFit> tests, CopulaFit model, RankedSample sample)
    : IReadOnlyList<TestSummary>
{
    private (CopulaFit Model, RankedSample Sample) _window = (model, sample);

    public int Count => Results.Count;

    public IReadOnlyList<TestSummary> Results => field ??= [.. tests.Distinct().Select(Run)];

    public TestSummary this[int index] => Results[index];

    /// <summary>Lets go of all but the ranks, which are a small part of a window that has been fitted.</summary>
    public void KeepRanksOnly()
    {
        var (fit, window) = _window;
        if (fit.Estimator == Estimator.PseudoLikelihood)
        {
            _window = (
                new CopulaFit(fit.Copula, fit.LogLikelihood, fit.Count, fit.OnBoundary, fit.Estimator),
                new RankedSample(window.DoubledRanksX, window.DoubledRanksY, kendall: window.Kendall));
        }
    }

    public IEnumerator<TestSummary> GetEnumerator() => Results.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private TestSummary Run(GoodnessOfFit test) => SharedNulls.Test(test, _window.Model, _window.Sample) is { } result
        ? new TestSummary(test.Name, result.Statistic, result.PValue)
        : new TestSummary(test.Name, null, null);
}
