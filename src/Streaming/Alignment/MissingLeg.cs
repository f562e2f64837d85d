namespace DependenceMonitor.Streaming;

/// <summary>What becomes of an interval in which only one series has ticks.</summary>
public enum MissingLeg
{
    /// <summary>It gives no observation.</summary>
    Skip,

    /// <summary>The other series keeps its last value, for at most <see cref="AlignmentSettings.CarryFor"/>.</summary>
    Carry,

    /// <summary>The other series counts as zero.</summary>
    Zero,
}
