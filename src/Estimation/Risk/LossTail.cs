namespace DependenceMonitor.Estimation;

/// <summary>Which end of a distribution is the loss.</summary>
public enum LossTail
{
    /// <summary>Low values are losses, as with returns. The loss is minus the sum.</summary>
    Lower,

    /// <summary>High values are losses, as with claims. The loss is the sum.</summary>
    Upper,
}
