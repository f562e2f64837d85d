using DependenceMonitor.Estimation;

namespace DependenceMonitor.Cli;

/// <summary>Which risk <c>fit</c> is asked for, and the working out of it.</summary>
/// <param name="Level">The confidence level.</param>
/// <param name="Weights">Of each series in the sum.</param>
/// <param name="Tail">Which end of the sum is the loss.</param>
/// <param name="Margins">For each series.</param>
/// <param name="Seed">For the scenarios of more than two series.</param>
internal sealed record RiskPlan(
    double Level, double[] Weights, LossTail Tail, IReadOnlyList<MarginChoice> Margins, long Seed)
{
    /// <summary>Whether the user named the level or the margins.</summary>
    public bool IsAskedFor { get; init; }

    /// <summary>What turns each series' value into a loss.</summary>
    public double[] LossWeights => [.. Weights.Select(weight => Tail.Sign() * weight)];

    /// <exception cref="UsageException">A margin cannot be fitted.</exception>
    public Margin[] FitMargins(IReadOnlyList<string> names, MultivariateSample sample) =>
        [.. Margins.Select((choice, j) =>
        {
            try
            {
                return choice.Fit(sample.Columns[j].Observed!, LossTails.OfWeight(LossWeights[j]));
            }
            catch (EstimationException error)
            {
                throw new UsageException(
                    $"Column {TerminalText.Quote(names[j])}: {error.Message} Choose another --margins.", error);
            }
        })];

    public RiskFindings Run(
        IReadOnlyList<string> names, MultivariateSample sample, FittedModel best, IReadOnlyList<Margin> margins)
    {
        var (model, independent) = best.Many is { Copula: var copula } ? OfMany(copula, margins)
            : (OfPair(best.Pair!.Copula), OfPair(CopulaFamily.Independence.Create()));
        Variable[] columns = [.. sample.Columns.Select(column => column.Observed!)];
        var observed = ObservedRisk.Of([.. columns.Select(column => column.Values)], LossWeights, Level);
        return new RiskFindings(this, names, columns, margins, model, independent, observed);

        SumRisk OfPair(Copula pair) => new JointDistribution(pair, margins[0], margins[1])
            .RiskByLine(Level, Tail, Weights[0], Weights[1]);
    }

    private (SumRisk, SumRisk) OfMany(MultivariateCopula copula, IReadOnlyList<Margin> margins)
    {
        var scenarios = new SimulatedRisk(margins, LossWeights, Level);
        var independence = MultivariateCopula.Create(CopulaFamily.Independence, margins.Count);
        return (scenarios.Under(copula, Seed), scenarios.Under(independence, Seed));
    }
}
