namespace DependenceMonitor.Streaming;

/// <summary>How far a key and its checkpoint reach.</summary>
/// <param name="Pair">The key.</param>
/// <param name="FirstOffset">The offset of its first record, or -1.</param>
/// <param name="Offset">The offset of the last record that its checkpoint holds, or -1.</param>
/// <param name="Index">The index that it has reached.</param>
/// <param name="UnsavedFrom">The offset of the first record that it has applied since the checkpoint, or -1.</param>
internal readonly record struct SavedPair(
    string Pair, long FirstOffset, long Offset, long Index, long UnsavedFrom = -1);

/// <summary>A monitor's progress, as of the last row whose events have gone all the way through the pipeline.</summary>
internal readonly record struct Shown(
    long Index, DateTimeOffset? Time, int WindowCount, PairEvent? Latest, bool IsPastLimit);

/// <summary>
/// What a pipeline holds for one key: its monitor, its aligner, and how far it has read. Only the pipeline changes it;
/// any thread may use <see cref="Shown"/> and <see cref="Read"/>.
/// </summary>
internal sealed class Watched
{
    private readonly Lock _working = new();
    private readonly Lock _showing = new();
    private readonly List<SourceMark> _marks = [];
    private IMonitor _monitor;
    private Shown _shown;
    private long? _savedOffset;

    /// <summary>
    /// A new one. <paramref name="now"/> is the wall clock in Unix milliseconds, where stalls matter.
    /// </summary>
    public Watched(WatchPlan plan, long now = 0, long index = 0)
        : this(plan, plan.Start(index), now, [])
    {
    }

    public Watched(WatchPlan plan, IMonitor monitor)
        : this(plan, monitor, lastHeard: 0, [])
    {
    }

    private Watched(WatchPlan plan, IMonitor monitor, long lastHeard, IEnumerable<FeedNews> feeds)
    {
        (Plan, Id, _monitor) = (plan, plan.Id, monitor);
        Aligner = NewAligner();
        Silence = new Silence(Math.Max(1, plan.Series.Count), lastHeard, feeds);
        Seams = [.. Enumerable.Range(0, Silence.Legs).Select(_ => new Seam())];
        Doubts = new DoubtCounts(plan.Transform);
        Show();
    }

    public string Id { get; }

    public WatchPlan Plan { get; }

    public Aligner? Aligner { get; private set; }

    public Silence Silence { get; }

    /// <summary>One for each series.</summary>
    public Seam[] Seams { get; private set; }

    public DoubtCounts Doubts { get; private set; }

    /// <summary>Only a worker adds to it. Any thread may read it.</summary>
    public PairHistory History { get; private init; } = new();

    /// <summary>The offset of its first record in its partition, or -1.</summary>
    public long FirstOffset { get; private set; } = -1;

    /// <summary>The offset of the last record applied, or -1.</summary>
    public long Offset { get; private set; } = -1;

    /// <summary>How far its last checkpoint reaches, or null if it has none.</summary>
    public SavedPair? Saved =>
        _savedOffset is { } saved ? new SavedPair(Id, FirstOffset, saved, Index, UnsavedFrom) : null;

    /// <summary>The offset of the first record applied since its last checkpoint, or -1.</summary>
    public long UnsavedFrom { get; private set; } = -1;

    /// <summary>When a round of checkpoints first left that work unsaved, by the steady clock.</summary>
    public long? PassedOverAt { get; set; }

    /// <summary>Whether it has changed in a way that applying those records again would not bring back.</summary>
    public bool MustBeSaved { get; set; }

    /// <summary>Whether its index may still be below one that was shown before a crash.</summary>
    public bool IsRepeating { get; set; }

    /// <summary>Whether the checkpoint that it was restored from is of single series.</summary>
    public bool WasOfSeries { get; private init; }

    public long Index => _monitor.Index;

    /// <summary>The trend and the cycles that are plain in its series, and that its settings leave in.</summary>
    public IReadOnlyList<Pattern> Patterns => _monitor.Adjustment.Patterns;

    /// <summary>The most of those that the log has told of.</summary>
    public int PatternsLogged { get; set; }

    public bool RefitIsNext => _monitor.RefitIsNext;

    public Shown Shown
    {
        get
        {
            lock (_showing)
            {
                return _shown;
            }
        }
    }

    /// <summary>
    /// Opens a checkpoint, and adds a phrase to <paramref name="resets"/> for each part that starts anew.
    /// </summary>
    /// <exception cref="InvalidDataException">The state cannot be read.</exception>
    public static Watched Restore(WatchPlan plan, PairCheckpoint saved, ICollection<string> resets)
    {
        var places = plan.PlacesOf(saved.Input);
        var monitor = plan.Restore(saved.Monitor, places is null ? [] : resets);
        if (places is null)
        {
            // The index goes on, or new alerts would take the ids of old ones.
            (var incidents, monitor) = (monitor.Incidents, plan.Start(monitor.Index));
            monitor.Incidents.Inherit(incidents);
            resets.Add(
                "the window, the detectors and the model, since the series or their alignment differ");
        }

        var feeds = saved.Feeds.Where(news => news.Leg < places?.Length && places[news.Leg] >= 0)
            .Select(news => news with { Leg = places![news.Leg] });
        var watched = new Watched(plan, monitor, saved.LastHeard, feeds)
        {
            FirstOffset = saved.FirstOffset,
            Offset = saved.Offset,
            _savedOffset = saved.Offset,
            MustBeSaved = resets.Count > 0,
            WasOfSeries = saved.Input.Length > 0,
            History = PairHistory.Restore(saved.History, monitor.Latest),
        };
        watched._marks.AddRange(saved.Marks);
        foreach (var (leg, place) in (places ?? []).Index().Where(each => each.Item >= 0))
        {
            watched.Seams[place] = saved.Seams?.ElementAtOrDefault(leg)
                ?? (monitor.Index > 0 ? Seam.LiveUntil(monitor.Time) : new Seam());
        }

        if (places is not null && watched.Aligner is { } aligner)
        {
            using var reader = saved.Aligner.Open();
            aligner.Read(reader, places);
        }

        return watched;
    }

    /// <summary>
    /// Stands in for one that cannot be rebuilt. It counts on from the lost index, or its alerts would take the ids
    /// of earlier ones and be dropped as repeats.
    /// </summary>
    public static Watched Replace(WatchPlan plan, SavedPair lost, long now) =>
        new(plan, now, lost.Index) { FirstOffset = lost.FirstOffset, MustBeSaved = true };

    public PairCheckpoint Save()
    {
        (_savedOffset, UnsavedFrom, PassedOverAt, MustBeSaved) = (Offset, -1, null, false);
        return new PairCheckpoint
        {
            Pair = Id,
            FirstOffset = FirstOffset,
            Offset = Offset,
            LastHeard = Silence.LastHeard,
            Feeds = Silence.News,
            Seams = Seams,
            Marks = [.. _marks],
            Input = Plan.Input,
            Aligner = SavedState.Of(writer => Aligner?.Write(writer)),
            Monitor = _monitor.Save(),
            History = SavedState.Of(History.Write),
        };
    }

    /// <summary>Drops all that it has observed, and counts on.</summary>
    public void StartOver()
    {
        lock (_working)
        {
            _monitor = Plan.Start(Index);
        }

        (Aligner, Doubts) = (NewAligner(), new DoubtCounts(Plan.Transform));
        Seams = Array.ConvertAll(Seams, seam => seam.Cleared());
        Show();
    }

    /// <summary>Notes that the record at an offset of its own partition is being applied.</summary>
    public void Reach(long offset)
    {
        Offset = offset;
        FirstOffset = FirstOffset < 0 ? offset : FirstOffset;
        UnsavedFrom = UnsavedFrom < 0 ? offset : UnsavedFrom;
    }

    /// <summary>Notes where a routed record came from, and tells whether this is its first arrival.</summary>
    public bool Mark(SourceMark source)
    {
        var at = 0;
        while (at < _marks.Count && (_marks[at].Partition != source.Partition || _marks[at].Topic != source.Topic))
        {
            at++;
        }

        if (at == _marks.Count)
        {
            _marks.Add(source with { Offset = -1 });
        }

        var isNew = source.Offset > _marks[at].Offset;
        _marks[at] = isNew ? source : _marks[at];
        return isNew;
    }

    public void Observe(in CrossSection row, List<PairEvent> events)
    {
        lock (_working)
        {
            _monitor.Observe(row, events);
        }
    }

    /// <summary>Brings <see cref="Shown"/> up to date.</summary>
    public void Show()
    {
        lock (_showing)
        {
            _shown = new Shown(Index, _monitor.Time, _monitor.WindowCount, _monitor.Latest, _monitor.IsPastLimit);
        }
    }

    /// <summary>Looks at the monitor between two rows. It waits for a refit that is under way.</summary>
    public T Read<T>(Func<IMonitor, T> read)
    {
        lock (_working)
        {
            return read(_monitor);
        }
    }

    private Aligner? NewAligner() =>
        Plan.IsOfSeries ? new(Plan.Alignment, Plan.Series.Count) { KeepsGaps = Plan.KeepsGaps } : null;
}
