using System.Runtime.InteropServices;

namespace DependenceMonitor.Estimation;

/// <summary>
/// The latest pairs of a stream, with Kendall's τ-b, Spearman's ρ and Pearson's correlation kept up to date.
/// </summary>
/// <remarks>
/// The rank statistics are held as whole numbers, and Pearson's is merged from the points still in the window, so a
/// point that has left leaves no trace. Adding a point allocates nothing. Not thread-safe, even for reading.
/// </remarks>
public sealed class RollingWindow
{
    /// <summary>The smallest capacity.</summary>
    public const int MinCapacity = 3;

    /// <summary>The largest capacity.</summary>
    public const int MaxCapacity = 100_000;

    // Points are applied in batches, so that among thousands of pairs one load of a window into the cache serves many.
    private const int BatchSize = 32;

    private readonly RankTracker _ranks;
    private readonly MomentTree _moments;
    private readonly (double X, double Y)[] _batch = new (double, double)[BatchSize];
    private int _waiting;
    private int _nextSlot;

    /// <summary>Creates an empty window.</summary>
    /// <param name="capacity">The number of points kept, from 3 to 100,000.</param>
    /// <exception cref="ArgumentOutOfRangeException">The capacity is outside that range.</exception>
    public RollingWindow(int capacity)
        : this(TrackerFor(capacity))
    {
    }

    internal RollingWindow(RankTracker ranks)
    {
        _ranks = ranks;
        _moments = new MomentTree(Capacity);
    }

    /// <summary>The number of points that the window keeps.</summary>
    public int Capacity => _ranks.X.Length;

    /// <summary>The number of points in the window.</summary>
    public int Count => Math.Min(_ranks.Count + _waiting, Capacity);

    /// <summary>Kendall's τ-b, or null while either series has fewer than two distinct values.</summary>
    public double? Kendall => Settled().Kendall;

    /// <summary>
    /// Spearman's ρ on average ranks, or null while either series has fewer than two distinct values.
    /// </summary>
    public double? Spearman => Settled().Spearman;

    /// <summary>Pearson's correlation, or null while either series has fewer than two distinct values.</summary>
    public double? Pearson =>
        Settled().BothVary ? _moments.Correlation(_ranks.X.AsSpan(0, Count), _ranks.Y.AsSpan(0, Count)) : null;

    private int OldestSlot => Count == Capacity ? _nextSlot : 0;

    /// <summary>Adds a point. In a full window it takes the place of the oldest.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is not finite. The window is left as it was.</exception>
    public void Add(double x, double y)
    {
        if (!double.IsFinite(x) || !double.IsFinite(y))
        {
            var (name, value) = double.IsFinite(x) ? (nameof(y), y) : (nameof(x), x);
            throw new ArgumentOutOfRangeException(name, value, "A window holds finite values only.");
        }

        _batch[_waiting++] = (x, y);
        if (_waiting == BatchSize)
        {
            Settled();
        }
    }

    /// <summary>Copies the window's points, oldest first.</summary>
    /// <exception cref="ArgumentException">A destination is shorter than <see cref="Count"/>.</exception>
    public void CopyTo(Span<double> x, Span<double> y)
    {
        Settled();
        CopyOldestFirst(_ranks.X, x);
        CopyOldestFirst(_ranks.Y, y);
    }

    /// <summary>The window's points, oldest first, with their ranks. Nothing is sorted.</summary>
    /// <exception cref="InvalidOperationException">The window is empty.</exception>
    public RankedSample ToSample() => ToSample(withValues: true);

    /// <summary>The same. Without the values it has no Pearson's correlation, and no margins can be fitted.</summary>
    internal RankedSample ToSample(bool withValues)
    {
        var count = Count > 0 ? Count : throw new InvalidOperationException("The window is empty.");
        var (tracker, ranksX, ranksY) = (Settled(), new int[count], new int[count]);
        for (int i = 0, slot = OldestSlot; i < count; i++, slot = slot + 1 == count ? 0 : slot + 1)
        {
            var (scoreX, scoreY) = tracker.Scores(slot);
            (ranksX[i], ranksY[i]) = (scoreX + count + 1, scoreY + count + 1);
        }

        var ties = tracker.HasTies ? null : TiePattern.None(count);
        return new(new RankedColumn(ranksX, Values(tracker.X), ties), new(ranksY, Values(tracker.Y), ties), Kendall);

        Variable? Values(ReadOnlySpan<double> bySlot) =>
            withValues ? new([.. bySlot[OldestSlot..count], .. bySlot[..OldestSlot]]) : null;
    }

    internal void Write(BinaryWriter writer)
    {
        Settled();
        writer.Write(Capacity);
        writer.Write(Count);
        writer.Write(_nextSlot);
        writer.Write(MemoryMarshal.AsBytes(_ranks.X.AsSpan(0, Count)));
        writer.Write(MemoryMarshal.AsBytes(_ranks.Y.AsSpan(0, Count)));
    }

    /// <summary>
    /// Fills this new window from what <see cref="Write"/> wrote. If the capacity differs, it keeps the latest points.
    /// </summary>
    /// <exception cref="InvalidDataException">The bytes are not a window's state.</exception>
    internal void Read(BinaryReader reader)
    {
        if (Count > 0)
        {
            throw new InvalidOperationException("Only an empty window can be restored.");
        }

        var (capacity, count, nextSlot) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32());
        if (capacity is < MinCapacity or > MaxCapacity || (uint)nextSlot >= capacity
            || (count != capacity && count != nextSlot))
        {
            throw new InvalidDataException("The window's header is damaged.");
        }

        var values = new double[2 * count];
        reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        if (!Array.TrueForAll(values, double.IsFinite))
        {
            throw new InvalidDataException("The window holds a value that is not finite.");
        }

        // Each point returns to its own slot, because Pearson's last bits depend on how the points are grouped.
        var first = capacity == Capacity || count < capacity ? 0 : nextSlot;
        for (var i = 0; i < count; i++)
        {
            var slot = (first + i) % count;
            Add(values[slot], values[count + slot]);
        }

        Settled();
        if (capacity == Capacity)
        {
            _nextSlot = nextSlot;
        }
    }

    private static RankTracker TrackerFor(int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(capacity, MinCapacity);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(capacity, MaxCapacity);
        return capacity <= ScanningRankTracker.MaxCapacity
            ? new ScanningRankTracker(capacity, Simd.Widest)
            : new BlockedRankTracker(capacity);
    }

    private RankTracker Settled()
    {
        foreach (var (x, y) in _batch.AsSpan(0, _waiting))
        {
            _ranks.Put(_nextSlot, x, y);
            _moments.Invalidate(_nextSlot);
            _nextSlot = _nextSlot + 1 == Capacity ? 0 : _nextSlot + 1;
        }

        _waiting = 0;
        return _ranks;
    }

    private void CopyOldestFirst(ReadOnlySpan<double> bySlot, Span<double> destination)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(destination.Length, Count, nameof(destination));
        bySlot[OldestSlot..Count].CopyTo(destination);
        bySlot[..OldestSlot].CopyTo(destination[(Count - OldestSlot)..]);
    }
}
