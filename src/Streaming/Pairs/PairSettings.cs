using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DependenceMonitor.Streaming;

/// <summary>How one pair is watched.</summary>
public sealed record PairSettings
{
    /// <summary>How input values become the watched series.</summary>
    [Description("How input values become the watched series.")]
    public Transform Transform { get; init; }

    /// <summary>The number of observations in the window.</summary>
    [Description("Observations in the window.")]
    [Range(3, 100_000)]
    public int Window { get; init; } = 500;

    /// <summary>The number of observations between snapshots.</summary>
    [Description("Observations between refits.")]
    [Range(1, 10_000_000)]
    public int Hop { get; init; } = 50;

    /// <summary>The mean number of observations per false alert.</summary>
    [Description("Mean observations per false alert, per pair.")]
    [Range(500, 10_000_000)]
    public int FalseAlarmEvery { get; init; } = 5000;

    /// <summary>Whether copulas are fitted and tested. Without, snapshots and alerts carry no model.</summary>
    [Description("Whether copulas are fitted and tested each hop.")]
    public bool Refit { get; init; } = true;

    internal void ThrowIfInvalid()
    {
        List<ValidationResult> faults = [];
        if (!Validator.TryValidateObject(this, new ValidationContext(this), faults, validateAllProperties: true))
        {
            throw new ArgumentException($"{string.Join(", ", faults[0].MemberNames)}: {faults[0].ErrorMessage}");
        }
    }
}
