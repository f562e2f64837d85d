namespace DependenceMonitor.Streaming;

/// <summary>How the ticks of one interval become one value.</summary>
public enum TickAggregate
{
    /// <summary>The value of the latest tick: for prices.</summary>
    Last,

    /// <summary>The sum of the values: for claims.</summary>
    Sum,
}
