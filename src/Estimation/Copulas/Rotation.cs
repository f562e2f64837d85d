namespace DependenceMonitor.Estimation;

/// <summary>Which of a copula's variables are reflected. The value is the conventional angle in degrees.</summary>
public enum Rotation
{
    /// <summary>The law of (U, V).</summary>
    None = 0,

    /// <summary>The law of (1 − U, V).</summary>
    Degrees90 = 90,

    /// <summary>The law of (1 − U, 1 − V), the survival copula.</summary>
    Degrees180 = 180,

    /// <summary>The law of (U, 1 − V).</summary>
    Degrees270 = 270,
}
