namespace DependenceMonitor.Estimation;

/// <summary>
/// One axis of a <see cref="BlockedRankTracker"/>, cut into ranges of values. Equal values share a block, and a value
/// frequent enough to fill one gets a <em>pure</em> block, which is never scanned. A score is the block's offset plus
/// the point's score inside the block.
/// </summary>
internal sealed class BlockedAxis
{
    private readonly double[] _values;
    private readonly (int Block, int Score)[] _places;
    private readonly int _blockSize;
    private readonly int _room;
    private readonly double[] _lowerBounds;
    private readonly Block[] _blocks;
    private readonly int[] _members;
    private readonly int[] _order;

    // Row b holds, for each block of the other axis, its points in blocks above b less those in blocks below b.
    private readonly int[] _crossSigns;

    // What Compare found: the sign of each member of the point's block, and the signs summed by the other axis' blocks.
    private readonly int[] _memberSigns;
    private readonly int[] _signsByOther;
    private int _blockCount = 1;

    public BlockedAxis(double[] values)
    {
        _values = values;
        _places = new (int, int)[values.Length];
        _order = new int[values.Length];
        _blockSize = (int)Math.Ceiling(Math.Sqrt(values.Length));

        // A fresh block has under two sizes of points, so at least one size arrives before it is full.
        _room = 3 * _blockSize;
        var mostBlocks = (2 * _blockSize) + 2;
        _lowerBounds = new double[mostBlocks];
        _lowerBounds[0] = double.NegativeInfinity;
        _blocks = new Block[mostBlocks];
        _members = new int[mostBlocks * _room];
        _crossSigns = new int[mostBlocks * mostBlocks];
        _memberSigns = new int[_room];
        _signsByOther = new int[mostBlocks];
    }

    public int Score(int slot) => _blocks[_places[slot].Block].Offset + _places[slot].Score;

    public bool IsFullAt(int slot) => Members(_places[slot].Block).Length == _room;

    /// <summary>Stores a value and finds its block. It does not count until <see cref="Commit"/>.</summary>
    public void Place(int slot, double value)
    {
        var found = _lowerBounds.AsSpan(0, _blockCount).BinarySearch(value);
        _values[slot] = value;
        _places[slot] = (found >= 0 ? found : ~found - 1, 0);
    }

    /// <summary>Takes the sign of every counted point against the one in a slot.</summary>
    public void Compare(int slot, BlockedAxis other)
    {
        var (value, block) = (_values[slot], _places[slot].Block);
        _crossSigns.AsSpan(block * other._blockCount, other._blockCount).CopyTo(_signsByOther);
        var members = Members(block);
        for (var i = 0; i < members.Length; i++)
        {
            _memberSigns[i] = Sign(_values[members[i]], value);
            _signsByOther[other._places[members[i]].Block] += _memberSigns[i];
        }
    }

    /// <summary>Sums what both axes' <see cref="Compare"/> found.</summary>
    /// <returns>
    /// The point's score; how many counted points equal it; and the sums over counted points of their sign on this
    /// axis times their score, and times their sign, on the other.
    /// </returns>
    public (int Score, int Equal, long SignedScores, long Concordance) Gather(int slot, BlockedAxis other)
    {
        var (block, otherValue) = (_places[slot].Block, other._values[slot]);
        var (score, equal, signedScores, concordance) = (_blocks[block].Offset, _blocks[block].Size, 0L, 0L);
        for (var b = 0; b < _blockCount; b++)
        {
            signedScores += Math.Sign(b - block) * _blocks[b].OtherScores;
            concordance += Math.Sign(b - block) * other._signsByOther[b];
        }

        var members = Members(block);
        for (var i = 0; i < members.Length; i++)
        {
            var sign = _memberSigns[i];
            score -= sign;
            equal -= sign * sign;
            signedScores += sign * other.Score(members[i]);
            concordance += sign * Sign(other._values[members[i]], otherValue);
        }

        return (score, equal, signedScores, concordance);
    }

    /// <summary>Counts the compared point in (+1) or out (−1).</summary>
    public void Commit(int slot, int change, BlockedAxis other, int otherScore)
    {
        var (block, otherBlock) = (_places[slot].Block, other._places[slot].Block);
        for (var b = 0; b < _blockCount; b++)
        {
            _blocks[b].Offset += change * Math.Sign(b - block);
            _blocks[b].OtherScores += change * other._signsByOther[b];
            _crossSigns[(b * other._blockCount) + otherBlock] += change * Math.Sign(block - b);
        }

        var members = Members(block);
        var inside = 0;
        for (var i = 0; i < members.Length; i++)
        {
            _places[members[i]].Score += change * _memberSigns[i];
            inside -= _memberSigns[i];
        }

        _places[slot].Score = inside;
        _blocks[block].OtherScores += change * otherScore;
        _blocks[block].Size += change;
        if (change > 0 && !_blocks[block].IsPure)
        {
            Members(block)[^1] = slot;
        }
        else if (!members.IsEmpty)
        {
            members[members.IndexOf(slot)] = members[^1];
        }
    }

    /// <summary>Cuts the axis into even blocks again. The scores give the order, so nothing is sorted.</summary>
    public void Repartition(int count)
    {
        // A group of t equal values that starts at position p has the score 2p + t − n, so its middle is known.
        Span<int> groupSizes = _members.AsSpan(0, count);
        groupSizes.Clear();
        for (var slot = 0; slot < count; slot++)
        {
            groupSizes[(Score(slot) + count - 1) / 2]++;
        }

        var filled = _members.AsSpan(count, count);
        filled.Clear();
        for (var slot = 0; slot < count; slot++)
        {
            var middle = (Score(slot) + count - 1) / 2;
            _order[((Score(slot) + count - groupSizes[middle]) / 2) + filled[middle]++] = slot;
        }

        _blockCount = 0;
        Open(double.NegativeInfinity, pure: false);
        for (int start = 0, end = 0; start < count; start = end)
        {
            while (end < count && _values[_order[end]] == _values[_order[start]])
            {
                end++;
            }

            Append(_order.AsSpan(start..end));
        }

        for (int b = 0, below = 0; b < _blockCount; below += _blocks[b++].Size)
        {
            _blocks[b].Offset = (2 * below) + _blocks[b].Size - count;
            foreach (var slot in Members(b))
            {
                _places[slot].Score -= _blocks[b].Size;
            }
        }
    }

    /// <summary>Recomputes the sums that involve the other axis, once both are repartitioned.</summary>
    public void Summarise(BlockedAxis other, int count)
    {
        var width = other._blockCount;
        _crossSigns.AsSpan(0, _blockCount * width).Clear();
        for (var slot = 0; slot < count; slot++)
        {
            _blocks[_places[slot].Block].OtherScores += other.Score(slot);
            _crossSigns[(_places[slot].Block * width) + other._places[slot].Block]++;
        }

        var below = _signsByOther.AsSpan(0, width);
        below.Clear();
        for (var b = 0; b < _blockCount; b++)
        {
            var row = _crossSigns.AsSpan(b * width, width);
            for (var c = 0; c < width; c++)
            {
                (row[c], below[c]) = (other._blocks[c].Size - row[c] - (2 * below[c]), below[c] + row[c]);
            }
        }
    }

    private static int Sign(double value, double pivot) => (value > pivot ? 1 : 0) - (value < pivot ? 1 : 0);

    private Span<int> Members(int block) =>
        _members.AsSpan(block * _room, _blocks[block].IsPure ? 0 : _blocks[block].Size);

    private void Open(double lowerBound, bool pure)
    {
        _lowerBounds[_blockCount] = lowerBound;
        _blocks[_blockCount++] = new Block { IsPure = pure };
    }

    /// <summary>Adds the next group of equal values to the last block, or to a new one.</summary>
    private void Append(ReadOnlySpan<int> group)
    {
        var (value, pure) = (_values[group[0]], group.Length >= _blockSize);
        if (pure && _lowerBounds[_blockCount - 1] == value)
        {
            // The range between two neighbouring doubles holds nothing, and bounds must be distinct.
            _blockCount--;
        }

        if (pure || _blocks[_blockCount - 1].Size >= _blockSize)
        {
            Open(value, pure);
        }

        var block = _blockCount - 1;
        foreach (var slot in group)
        {
            // Repartition subtracts the block's size once that is known.
            _places[slot] = (block, pure ? 0 : (2 * _blocks[block].Size) + group.Length);
        }

        _blocks[block].Size += group.Length;
        if (pure)
        {
            Open(Math.BitIncrement(value), pure: false);
        }
        else
        {
            group.CopyTo(Members(block)[^group.Length..]);
        }
    }

    private struct Block
    {
        /// <summary>The sum of the members' scores on the other axis.</summary>
        public long OtherScores;

        /// <summary>The points in lower blocks less those in higher ones.</summary>
        public int Offset;
        public int Size;
        public bool IsPure;
    }
}
