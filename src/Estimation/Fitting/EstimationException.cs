namespace DependenceMonitor.Estimation;

/// <summary>A method cannot be applied to a family or a sample. The message says why.</summary>
public sealed class EstimationException : Exception
{
    internal EstimationException(string message)
        : base(message)
    {
    }
}
