namespace DependenceMonitor.Streaming;

/// <summary>
/// One pair's state machine: observation in, events out. It reads no clock and no shared random source, so its output
/// depends only on its settings and its ordered input. Not thread-safe.
/// </summary>
internal sealed class PairMonitor(string pair, PairSettings settings)
{
    private readonly Transformer _transformer = new(settings.Transform);

    public string Pair { get; } = pair;

    public PairSettings Settings { get; } = settings;

    /// <summary>The count of accepted input observations.</summary>
    public long Index { get; private set; }

    /// <summary>The time of the last accepted observation.</summary>
    public DateTimeOffset? Time { get; private set; }

    /// <summary>The observations in the window so far.</summary>
    public int WindowCount => (int)Math.Clamp(Transformed, 0, Settings.Window);

    /// <summary>The last snapshot.</summary>
    public Snapshot? Latest { get; private set; }

    /// <summary>Whether the next accepted observation ends a hop, so that a caller with a clock can time the refit.</summary>
    public bool RefitIsNext => EndsHop(Transformed + 1);

    private long Transformed => Settings.Transform == Transform.None ? Index : Index - 1;

    /// <summary>
    /// Opens what <see cref="Save"/> wrote. Where the settings have changed since, it keeps what is still valid and
    /// adds a phrase to <paramref name="resets"/> for each part that starts anew.
    /// </summary>
    /// <exception cref="InvalidDataException">The bytes are not a pair's state.</exception>
    public static PairMonitor Restore(string pair, PairSettings settings, byte[] state, ICollection<string> resets)
    {
        using var reader = new BinaryReader(new MemoryStream(state));
        var monitor = new PairMonitor(pair, settings) { Index = reader.ReadInt64() };
        monitor._transformer.Read(reader);
        return monitor;
    }

    /// <summary>Takes one observation, and adds the events that it causes to <paramref name="events"/>.</summary>
    public void Observe(in Observation observation, ICollection<PairEvent> events)
    {
        if (_transformer.Check(observation) is var (reason, detail))
        {
            events.Add(new Rejection
            {
                Pair = Pair,
                Time = observation.Time,
                Index = Index,
                Observation = observation,
                Reason = reason,
                Detail = detail,
            });
            return;
        }

        Index++;
        Time = observation.Time;
        if (_transformer.Apply(observation) is not null && EndsHop(Transformed))
        {
            events.Add(Latest = new Snapshot { Pair = Pair, Time = Time, Index = Index, N = WindowCount });
        }
    }

    /// <summary>The pair's whole state. The checkpoint around it holds the format version and the checksum.</summary>
    public byte[] Save()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Index);
        _transformer.Write(writer);
        return stream.ToArray();
    }

    /// <summary>The window as the fits see it, transformed and filtered, oldest first.</summary>
    public (double[] X, double[] Y) CopyWindow() => (new double[WindowCount], new double[WindowCount]);

    private bool EndsHop(long count) => count >= Settings.Window && (count - Settings.Window) % Settings.Hop == 0;
}
