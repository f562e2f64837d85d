namespace DependenceMonitor.Estimation;

/// <summary>An estimate with its 95% interval.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">The interval's upper end.</param>
public readonly record struct IntervalEstimate(double Value, double Low, double High)
{
    /// <summary>The normal quantile at 97.5%.</summary>
    internal const double Z = 1.959963984540054;
}
