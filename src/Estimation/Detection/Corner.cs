namespace DependenceMonitor.Estimation;

/// <summary>A corner of the unit square, x first.</summary>
internal enum Corner
{
    LowLow,
    HighHigh,
    LowHigh,
    HighLow,
}
