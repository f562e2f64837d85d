namespace DependenceMonitor.Estimation;

/// <summary>A corner of the unit square, named by where x and then y lie.</summary>
public enum Corner
{
    /// <summary>Both are low.</summary>
    LowLow,

    /// <summary>Both are high.</summary>
    HighHigh,

    /// <summary>x is low and y is high.</summary>
    LowHigh,

    /// <summary>x is high and y is low.</summary>
    HighLow,
}
