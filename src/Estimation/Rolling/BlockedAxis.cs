using System.Runtime.CompilerServices;
using static DependenceMonitor.Estimation.RankTracker;

namespace DependenceMonitor.Estimation;

/// <summary>
/// One axis of a <see cref="BlockedRankTracker"/>, cut into ranges of values. Equal values share a block, and a value
/// frequent enough to fill one gets a <em>pure</em> block, which is never scanned. A score is the block's offset plus
/// the point's score inside the block.
/// </summary>
internal sealed partial class BlockedAxis
{
    // Blocks form bands, so that a point changes the rows of its own band and one row of each other band.
    private const int Band = 16;

    private readonly double[] _values;
    private readonly short[] _blockOf;
    private readonly short[] _innerScores;
    private readonly double[] _lowerBounds;
    private readonly Block[] _blocks;
    private readonly Member[] _members;
    private readonly int _blockSize;
    private readonly int _room;

    // Row b of the first plus its band's row of the second hold, for each block of the other axis, that block's points
    // in blocks above b less those in blocks below b.
    private readonly int[] _signsInBand;
    private readonly int[] _signsBeyondBand;

    private BlockedAxis _other;
    private int _blockCount = 1;

    private BlockedAxis(double[] values)
    {
        (_values, _other) = (values, this);
        (_blockOf, _innerScores) = (new short[values.Length], new short[values.Length]);
        (_order, _starts) = (new int[values.Length], new int[values.Length]);
        _blockSize = (int)Math.Ceiling(Math.Sqrt(values.Length));

        // A fresh block has under two sizes of points, so at least one size arrives before it is full.
        _room = 3 * _blockSize;
        _members = new Member[(_blockSize + 1) * _room];
        _blocks = new Block[2 * _blockSize + 1];
        _lowerBounds = new double[_blocks.Length];
        _lowerBounds[0] = double.NegativeInfinity;
        _signsInBand = new int[_blocks.Length * _blocks.Length];
        _signsBeyondBand = new int[(_blocks.Length / Band + 1) * _blocks.Length];
    }

    public static (BlockedAxis X, BlockedAxis Y) Pair(double[] valuesX, double[] valuesY)
    {
        var (x, y) = (new BlockedAxis(valuesX), new BlockedAxis(valuesY));
        (x._other, y._other) = (y, x);
        return (x, y);
    }

    public int Score(int slot) => _blocks[_blockOf[slot]].Offset + _innerScores[slot];

    public bool IsFullAt(int slot) => Members(_blockOf[slot]).Length == _room;

    /// <summary>Stores a value and finds its block. It does not count until it is enrolled.</summary>
    public void Place(int slot, double value)
    {
        var found = _lowerBounds.AsSpan(0, _blockCount).BinarySearch(value);
        (_values[slot], _blockOf[slot]) = (value, (short)(found >= 0 ? found : ~found - 1));
    }

    /// <summary>Adds a point to its block's members and sums (+1), or takes it out (−1).</summary>
    public void Enrol(int slot, int change)
    {
        var (block, otherBlock, width) = (_blockOf[slot], _other._blockOf[slot], _other._blockCount);
        var (band, before) = (block / Band, Members(block).Length);
        for (var b = band * Band; b < Math.Min(_blockCount, (band + 1) * Band); b++)
        {
            _signsInBand[b * width + otherBlock] += change * Sign(block - b);
        }

        for (var b = 0; b * Band < _blockCount; b++)
        {
            _signsBeyondBand[b * width + otherBlock] += change * Sign(band - b);
        }

        _blocks[block].OtherScores += change * _other.Score(slot);
        _blocks[block].Size += change;
        if (_blocks[block].IsPure)
        {
            return;
        }

        var members = _members.AsSpan(_blocks[block].Start, _room);
        if (change > 0)
        {
            members[before] = new Member(_values[slot], slot, otherBlock);
            return;
        }

        var place = 0;
        while (members[place].Slot != slot)
        {
            place++;
        }

        members[place] = members[before - 1];
    }

    /// <summary>Moves each enrolled point's score by its sign against a point that comes (+1) or goes (−1).</summary>
    /// <returns>
    /// How many points equal that one; the sum of their signs times their scores on the other axis; and this axis' part
    /// of twice the sum of their signs on both axes multiplied.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Equal, long SignedScores, long Concordance) Shift(int slot, int change)
    {
        var (equal, signedScores, concordance) = ShiftMembers(slot, change);
        var (block, otherBlock) = (_blockOf[slot], _other._blockOf[slot]);
        foreach (ref var lower in _blocks.AsSpan(0, block))
        {
            signedScores -= lower.OtherScores;
            lower.Offset -= change;
        }

        foreach (ref var higher in _blocks.AsSpan((block + 1).._blockCount))
        {
            signedScores += higher.OtherScores;
            higher.Offset += change;
        }

        var others = _other._blocks.AsSpan(0, _other._blockCount);
        var near = _signsInBand.AsSpan(block * others.Length, others.Length);
        var far = _signsBeyondBand.AsSpan(block / Band * others.Length, others.Length);
        for (var c = 0; c < others.Length; c++)
        {
            var signs = near[c] + far[c];
            others[c].OtherScores += change * signs;
            concordance += Sign(c - otherBlock) * signs;
        }

        return (equal, signedScores, concordance);
    }

    private static int Compare(double value, double pivot) => (value > pivot ? 1 : 0) - (value < pivot ? 1 : 0);

    private Span<Member> Members(int block) =>
        _blocks[block].IsPure ? [] : _members.AsSpan(_blocks[block].Start, _blocks[block].Size);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Equal, long SignedScores, long Concordance) ShiftMembers(int slot, int change)
    {
        var (value, otherBlock, others) = (_values[slot], _other._blockOf[slot], _other._blocks);
        var (scores, otherScores) = (_innerScores, _other._innerScores);
        var (own, unequal, signedScores, concordance) = (0, 0, 0L, 0);
        foreach (ref readonly var member in Members(_blockOf[slot]))
        {
            var sign = Compare(member.Value, value);
            ref var other = ref others[member.OtherBlock];
            own -= sign;
            unequal += sign & 1;
            scores[member.Slot] += (short)(change * sign);
            other.OtherScores += change * sign;
            signedScores += sign * (other.Offset + otherScores[member.Slot]);

            // A point that shares both blocks is seen from both axes.
            concordance += sign * (member.OtherBlock == otherBlock
                ? Compare(_other._values[member.Slot], _other._values[slot])
                : 2 * Sign(member.OtherBlock - otherBlock));
        }

        scores[slot] = (short)own;
        return (_blocks[_blockOf[slot]].Size - unequal, signedScores, concordance);
    }

    private readonly record struct Member(double Value, int Slot, int OtherBlock);

    private struct Block
    {
        /// <summary>The sum of the members' scores on the other axis.</summary>
        public long OtherScores;

        /// <summary>The points in lower blocks less those in higher ones.</summary>
        public int Offset;
        public int Size;

        /// <summary>Where the members are stored, unless the block is pure.</summary>
        public int Start;
        public bool IsPure;
    }
}
