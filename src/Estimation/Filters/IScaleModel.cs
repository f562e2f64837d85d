namespace DependenceMonitor.Estimation;

/// <summary>
/// Forecasts the scale of a series' next value. It works in logarithms, so no unit or outlier overflows.
/// </summary>
internal interface IScaleModel
{
    /// <summary>The logarithm of the forecast, up to a constant of the model's own.</summary>
    double LogScale { get; }

    /// <summary>Whether the recent past is best explained by a constant scale.</summary>
    bool IsSteady { get; }

    /// <summary>
    /// Whether there is firm evidence against a constant scale. A model may be neither steady nor moving.
    /// </summary>
    bool IsMoving { get; }

    /// <summary>
    /// How far <see cref="LogScale"/> may be off just now, in <see cref="Unit"/>s; 0 if the model cannot say.
    /// </summary>
    double Doubt { get; }

    /// <summary>
    /// The error in <see cref="LogScale"/> that upsets ranks as much as an error of 1 does for normal data.
    /// </summary>
    double Unit { get; }

    /// <summary>Takes the logarithm of a value's distance from the centre.</summary>
    void Add(double logDistance);

    void Write(BinaryWriter writer);

    void Read(BinaryReader reader);
}
