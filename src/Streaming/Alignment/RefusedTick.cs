namespace DependenceMonitor.Streaming;

/// <summary>Which of a pair's two series.</summary>
internal enum Leg
{
    X,
    Y,
}

/// <summary>
/// A tick that was left out, with a code of <see cref="RejectReasons"/> and the receipt that it came with.
/// </summary>
internal readonly record struct RefusedTick(Leg Leg, Tick Tick, string Reason, string Detail, byte[]? Receipt);
