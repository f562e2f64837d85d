using DependenceMonitor.Estimation;

namespace DependenceMonitor.Cli;

/// <summary>What <c>fit</c> is asked to do, and the doing of it.</summary>
internal sealed record FitPlan
{
    // Beyond these, the tests of more than two columns take too long to be run unasked.
    private const int MostColumnsTested = 10, MostValuesTested = 25_000;

    // A family this near the best by the criterion is still plausible, and tail coefficients this far apart matter.
    private const double CloseScores = 4, DistantTails = 0.2;

    public required CopulaSelector Selector { get; init; }

    /// <summary>Null for the default.</summary>
    public required IReadOnlyList<GoodnessOfFit>? Tests { get; init; }

    public required BootstrapOptions Bootstrap { get; init; }

    public required RiskPlan Risk { get; init; }

    /// <exception cref="UsageException">No candidate can be fitted.</exception>
    public Findings Run(IReadOnlyList<string> names, MultivariateSample sample, IReadOnlyList<string> inputNotes)
    {
        var margins = Risk.FitMargins(names, sample);
        var (fits, failures) = sample.Dimension == 2 ? FitPair(sample.Pair(0, 1)) : FitMany(sample);
        if (fits.Count == 0)
        {
            throw new UsageException(string.Join(' ', failures.Select(failure => failure.Reason).Distinct()));
        }

        var isSmall = sample.Dimension <= MostColumnsTested && sample.Dimension * sample.Count <= MostValuesTested;
        var (tests, tested) = Tests is not null ? (Tests, fits.Count)
            : sample.Dimension == 2 ? ([GoodnessOfFit.EmpiricalCramerVonMises], fits.Count)
            : ([GoodnessOfFit.KendallCramerVonMises, GoodnessOfFit.RosenblattAndersonDarling], isSmall ? 1 : 0);
        using (var bar = new ProgressBar("Testing", tested * (Bootstrap.Replicates + 1L)))
        {
            fits = [.. fits.Select((fit, place) => place < tested ? fit with { Tests = Test(fit, tests, bar) } : fit)];
        }

        var risk = Risk.Run(names, sample, fits[0], fits[0].Margins ?? margins);
        string?[] remarks =
        [
            Verdict(fits),
            fits[0].IsRejected && Risk.Tail == LossTail.Upper ? Threshold(sample) : null,
            tested == fits.Count ? null
                : tested > 0 ? "Only the first family is tested, unless you name tests with --gof."
                : "So large a sample is not tested, unless you name tests with --gof.",
            Censoring(names, sample, fits[0]),
            OpenTail(fits),
            fits.Any(fit => fit.Family.HasDensity && fit.Method.Name != Selector.Estimator.Name)
                ? $"Ties or censored values would bias --method {Selector.Estimator}, so pseudo-likelihood is used."
                : null,
        ];
        return new(names, sample, Selector.Criterion, fits, failures, risk, inputNotes, [.. remarks.OfType<string>()]);
    }

    private static string? Verdict(List<FittedModel> fits) => !fits[0].IsRejected ? null
        : fits.Find(fit => !fit.IsRejected && fit.Tests.Any(outcome => outcome.Result is not null)) is { } passing
            ? $"The first family is rejected at 5%, so read its risk as an approximation; {passing.Label} is not."
        : fits.Skip(1).Any(fit => fit.Tests.Count == 0)
            ? "Even the best candidate does not fit: it is rejected at 5%. Read its risk as a rough guide only."
        : "No candidate fits: each one is rejected at 5%. Read the risk under the first as a rough guide only.";

    /// <summary>A register of large losses lacks small totals, which no copula can describe.</summary>
    private static string? Threshold(MultivariateSample sample)
    {
        double[][] lines = [.. sample.Columns.Select(column => column.Observed!.Values.ToArray())];
        double[] Totals() => Vectors.Combine([.. lines.Select(_ => 1.0)], lines);
        var (least, random) = (Margin.Empirical(Totals()).Quantile(0.01), new SeededRandom(1));
        Array.ForEach(lines, line => random.Shuffle<double>(line));
        var unrelated = Totals().Average(total => total < least ? 1.0 : 0);
        return sample.Count >= 200 && unrelated >= 0.1
            ? $"Under 1% of the totals are below {Sections.Digits(least, 3)}, against {100 * unrelated:F0}% for "
                + "unrelated lines. If only losses above a threshold are listed, that alone makes the lines look "
                + "opposed, and can hide a link between large losses."
            : null;
    }

    private static string? Censoring(IReadOnlyList<string> names, MultivariateSample sample, FittedModel best)
    {
        var tau = best.Pair is { Sample: var pair } ? pair!.Kendall ?? 0 : MultivariateSample.TypicalTau;
        var parts = sample.Columns.SelectMany((column, j) =>
        {
            var capped = column.Observed!.Capped?.Count(true) ?? 0;
            var tied = column.Ties.Ranges(tau)?.Count(range => !range.IsPoint) - capped;
            return new[]
            {
                tied > 0 && best.Margins is null ? $"{tied:N0} tied values of {names[j]}" : null,
                capped > 0 ? $"{capped:N0} censored values of {names[j]}" : null,
            };
        });
        return parts.OfType<string>().ToList() is [_, ..] list && best.Scores.LogLikelihood is not null
            ? $"Taken as known only to lie in a range: {string.Join(", ", list)}."
            : null;
    }

    /// <summary>Zeros hide which family it is, and families that fit alike can have very different tails.</summary>
    private string? OpenTail(List<FittedModel> fits)
    {
        double Tail(FittedModel fit) => fit.Measure(of => Risk.Tail == LossTail.Upper ? of.UpperTail : of.LowerTail);
        if (fits[0].Pair?.Sample?.Censored.HasCells != true)
        {
            return null;
        }

        var (best, criterion) = (fits[0], Selector.Criterion);
        var rival = fits.Where(fit => fit.Score(criterion) - best.Score(criterion) <= CloseScores && !fit.IsRejected)
            .MaxBy(fit => Math.Abs(Tail(fit) - Tail(best)));
        return rival is not null && Math.Abs(Tail(rival) - Tail(best)) >= DistantTails
            ? $"The data leave the tail of joint losses open: its coefficient is {Tail(best):F2} under {best.Label} "
                + $"and {Tail(rival):F2} under {rival.Label}, which fits almost as well. Compare their risk with "
                + "--family."
            : null;
    }

    private (List<FittedModel>, IReadOnlyList<FitFailure>) FitPair(RankedSample sample)
    {
        var estimator = Selector.Estimator.WithMargins(Risk.Margins[0].Family, Risk.Margins[1].Family);
        var (fits, failures) = (Selector with { Estimator = estimator }).Rank(sample);
        return ([.. fits.Select(FittedModel.Of)], failures);
    }

    private (List<FittedModel>, IReadOnlyList<FitFailure>) FitMany(MultivariateSample sample)
    {
        var (fits, failures) = (new List<FittedModel>(), new List<FitFailure>());
        using var bar = new ProgressBar("Fitting", Selector.Families.Count);
        foreach (var family in Selector.Families)
        {
            try
            {
                MarginFamily?[] margins = [.. Risk.Margins.Select(choice => choice.Family)];
                fits.Add(FittedModel.Of(MultivariateFit.Of(family, sample, Selector.Estimator, margins)));
            }
            catch (Exception error) when (EstimationException.IsNumerical(error))
            {
                failures.Add(new FitFailure(family, Rotation.None, error.GetBaseException().Message));
            }

            bar.Advance();
        }

        return ([.. fits.OrderBy(fit => fit.Score(Selector.Criterion))], failures);
    }

    private TestOutcome[] Test(FittedModel fit, IReadOnlyList<GoodnessOfFit> tests, ProgressBar bar)
    {
        var applicable = tests.Where(test => test.Objection(fit.Family) is null).ToList();
        var options = Bootstrap with { Progress = new BarProgress(bar) };
        var results = fit.Many?.Test(applicable, options)
            ?? GoodnessOfFit.TestAll(applicable, fit.Pair!, fit.Pair!.Sample!, options);
        bar.Advance(applicable.Count == 0 ? Bootstrap.Replicates + 1 : 1);
        return
        [
            .. tests.Select(test => new TestOutcome(
                test.Name, results.FirstOrDefault(result => result.Test == test.Name), test.Objection(fit.Family))),
        ];
    }

    private sealed class BarProgress(ProgressBar bar) : IProgress<int>
    {
        public void Report(int value) => bar.Advance(value);
    }
}
