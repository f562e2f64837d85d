using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DependenceMonitor.Streaming;

/// <summary>Single series of which every two form a pair.</summary>
internal sealed record BasketEntry : IValidatableObject
{
    [Description("The series' ids on the ticks topic. A, B and C give the pairs A/B, A/C and B/C.")]
    public required IReadOnlyList<string> Series { get; init; }

    [Description("How the ticks of two series become observations.")]
    public AlignmentSettings Alignment { get; init; } = new();

    [Description("The silence that raises feed-stalled for these pairs.")]
    public TimeSpan? StallAfter { get; init; }

    public PairSettings Settings { get; init; } = new();

    public IEnumerable<PairEntry> Expand() => Series.SelectMany((x, i) => Series.Skip(i + 1).Select(
        y => new PairEntry { X = x, Y = y, Alignment = Alignment, StallAfter = StallAfter, Settings = Settings }));

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Series.Count < 2 || Series.Distinct().Count() < Series.Count)
        {
            yield return new("A basket needs at least two series, and each only once.", [nameof(Series)]);
        }

        foreach (var fault in Series.Select(PairCatalog.IdFault).OfType<string>())
        {
            yield return new(fault, [nameof(Series)]);
        }

        if (StallAfter <= TimeSpan.Zero)
        {
            yield return new("The time must be longer than 0s.", [nameof(StallAfter)]);
        }
    }
}
