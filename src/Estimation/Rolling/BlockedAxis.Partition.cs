using System.Numerics.Tensors;

namespace DependenceMonitor.Estimation;

// Cutting the axis anew, in linear time, when drifting values have filled a block.
internal sealed partial class BlockedAxis
{
    private readonly int[] _order;
    private readonly int[] _starts;
    private int _nextStart;

    /// <summary>Cuts the axis into even blocks. Both axes must then be summarised.</summary>
    public void Repartition(int count)
    {
        OrderByScore(count);
        (_blockCount, _nextStart) = (0, 0);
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
            _blocks[b].Offset = 2 * below + _blocks[b].Size - count;
            foreach (var member in Members(b))
            {
                _innerScores[member.Slot] -= (short)_blocks[b].Size;
            }
        }
    }

    /// <summary>Recomputes all that involves the other axis.</summary>
    public void Summarise(int count)
    {
        var width = _other._blockCount;
        _signsInBand.AsSpan(0, _blockCount * width).Clear();
        _signsBeyondBand.AsSpan().Clear();
        for (var slot = 0; slot < count; slot++)
        {
            _blocks[_blockOf[slot]].OtherScores += _other.Score(slot);
            _signsInBand[_blockOf[slot] * width + _other._blockOf[slot]]++;
        }

        // Only the sum of the two tables is ever read, so the first can start with all of it.
        Span<int> signs = stackalloc int[width], counts = stackalloc int[width];
        for (var c = 0; c < width; c++)
        {
            signs[c] = _other._blocks[c].Size;
        }

        for (var b = 0; b < _blockCount; b++)
        {
            var row = _signsInBand.AsSpan(b * width, width);
            row.CopyTo(counts);
            TensorPrimitives.Subtract(signs, counts, row);
            TensorPrimitives.Subtract(row, counts, signs);
            foreach (ref var member in Members(b))
            {
                member = member with { OtherBlock = _other._blockOf[member.Slot] };
            }
        }
    }

    /// <summary>A counting sort: a score gives the middle position of its group of equal values.</summary>
    private void OrderByScore(int count)
    {
        var starts = _starts.AsSpan(0, count);
        starts.Clear();
        for (var slot = 0; slot < count; slot++)
        {
            starts[(Score(slot) + count - 1) / 2]++;
        }

        var total = 0;
        foreach (ref var start in starts)
        {
            (start, total) = (total, total + start);
        }

        for (var slot = 0; slot < count; slot++)
        {
            _order[starts[(Score(slot) + count - 1) / 2]++] = slot;
        }
    }

    private void Open(double lowerBound, bool pure)
    {
        _lowerBounds[_blockCount] = lowerBound;
        _blocks[_blockCount++] = new Block { IsPure = pure, Start = _nextStart };
        _nextStart += pure ? 0 : _room;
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

        // Repartition subtracts the block's size from these scores once that is known.
        ref var block = ref _blocks[_blockCount - 1];
        var score = (short)(pure ? 0 : 2 * block.Size + group.Length);
        foreach (var slot in group)
        {
            (_blockOf[slot], _innerScores[slot]) = ((short)(_blockCount - 1), score);
            if (!pure)
            {
                _members[block.Start + block.Size] = new Member(value, slot, OtherBlock: 0);
            }

            block.Size++;
        }

        if (pure)
        {
            Open(Math.BitIncrement(value), pure: false);
        }
    }
}
