namespace DependenceMonitor.Streaming;

/// <summary>
/// The way of every record. One thread pushes it through all operators, with no scheduler between them, so an operator
/// that waits holds up the source: that is the backpressure. See <see cref="Signal"/> for what travels.
/// </summary>
internal static class Pipeline
{
    /// <summary>
    /// One partition of a topic. Whatever must be routed leaves at <c>Forward</c>, and comes in again on the partition
    /// of the routed topic that owns its pair.
    /// </summary>
    public static IObservable<Signal> Of(HeldPartition partition) => Arrivals(partition)
        .Resume(partition.Resumption)
        .Forward(partition.Router)
        .Admit(partition.Admission)
        .WatchFeeds(partition.Feeds)
        .Splice(partition.State, partition.Log)
        .Align(partition.State)
        .Before(partition.Own)
        .Monitor(partition.State, partition.TimeRefit, countsDoubts: true)
        .MarkHistoric()
        .After(partition.Own)
        .Remember(partition.Views)
        .Mute(partition.Resumption)
        .PublishTo(partition.Outbox)
        .Checkpoint(partition.Checkpoints);

    /// <summary>
    /// The rows of a file, with the pairs spread over threads in batches, or without threads row by row. The output is
    /// the same either way.
    /// </summary>
    public static IObservable<Signal> Of(IObservable<Signal> rows, RouteTable routes, KeyedState state, int? threads)
    {
        var aligned = rows.Route(routes).Align(state);
        return threads is { } count ? aligned.InParallel(Monitor, count) : Monitor(aligned);

        IObservable<Signal> Monitor(IObservable<Signal> signals) => signals.Monitor(state);
    }

    private static IObservable<Signal> Arrivals(HeldPartition partition) => partition.Decoder is { } decoder
        ? partition.Records.Decode(decoder).Route(partition.Routes)
        : partition.Records.Unbundle(partition.Unbundler);
}
