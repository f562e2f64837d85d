using System.Numerics;

namespace DependenceMonitor.Estimation;

/// <summary>
/// Pearson's correlation of a window, from a tree of centred moments over its slots. A running sum never forgets the
/// rounding error of a huge value; here nothing is subtracted, and only the changed leaves are computed again.
/// </summary>
internal sealed class MomentTree
{
    private const int LeafSize = 64;

    private readonly int _leaves;
    private readonly Moments[] _nodes;
    private readonly bool[] _current;

    public MomentTree(int capacity)
    {
        _leaves = (int)BitOperations.RoundUpToPowerOf2((uint)(capacity + LeafSize - 1) / LeafSize);
        _nodes = new Moments[2 * _leaves];
        _current = new bool[2 * _leaves];
    }

    public void Invalidate(int slot)
    {
        for (var node = _leaves + (slot / LeafSize); _current[node]; node /= 2)
        {
            _current[node] = false;
        }
    }

    /// <summary>The correlation of the used slots. Neither series may be constant.</summary>
    public double Correlation(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var all = Refresh(1, x, y);
        return Math.Clamp(all.Products / Math.Sqrt(all.X.Squares * all.Y.Squares), -1, 1);
    }

    private Moments Refresh(int node, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (_current[node])
        {
            return _nodes[node];
        }

        _current[node] = true;
        if (node < _leaves)
        {
            return _nodes[node] = Merge(Refresh(2 * node, x, y), Refresh((2 * node) + 1, x, y));
        }

        var start = (node - _leaves) * LeafSize;
        var length = Math.Min(LeafSize, x.Length - start);
        return _nodes[node] = length > 0 ? Leaf(x.Slice(start, length), y.Slice(start, length)) : default;
    }

    private static Moments Leaf(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var (a, b) = (Margin.Centre(x), Margin.Centre(y));
        var (squaresX, squaresY, products) = (0.0, 0.0, 0.0);
        for (var i = 0; i < x.Length; i++)
        {
            var (dx, dy) = (a.Deviation(x[i]), b.Deviation(y[i]));
            squaresX += dx * dx;
            squaresY += dy * dy;
            products += dx * dy;
        }

        return new Moments(x.Length, a with { Squares = squaresX }, b with { Squares = squaresY }, products);
    }

    // The pairwise update of Chan, Golub and LeVeque (1979).
    private static Moments Merge(Moments left, Moments right)
    {
        if (right.Count == 0)
        {
            return left;
        }

        var (scaleX, scaleY) = (Math.Min(left.X.Scale, right.X.Scale), Math.Min(left.Y.Scale, right.Y.Scale));
        (left, right) = (left.InScales(scaleX, scaleY), right.InScales(scaleX, scaleY));
        var share = (double)right.Count / (left.Count + right.Count);
        var weight = left.Count * share;
        var (gapX, gapY) = (left.X.GapTo(right.X), left.Y.GapTo(right.Y));
        return new Moments(
            left.Count + right.Count,
            Join(left.X, right.X, gapX),
            Join(left.Y, right.Y, gapY),
            left.Products + right.Products + (weight * gapX * gapY));

        Margin Join(Margin first, Margin second, double gap) => first with
        {
            Offset = first.Offset + (share * gap),
            Squares = first.Squares + second.Squares + (weight * gap * gap),
        };
    }

    private readonly record struct Moments(int Count, Margin X, Margin Y, double Products)
    {
        public Moments InScales(double x, double y) =>
            new(Count, X.InScale(x), Y.InScale(y), Products * (x / X.Scale) * (y / Y.Scale));
    }

    /// <summary>
    /// One series, multiplied by a power of two so that no square overflows or vanishes. The mean is kept as one of
    /// the values plus an offset, which stays accurate where the values differ in their last digits only.
    /// </summary>
    private readonly record struct Margin(double Scale, double Anchor, double Offset, double Squares)
    {
        public static Margin Centre(ReadOnlySpan<double> values)
        {
            var largest = 0.0;
            foreach (var value in values)
            {
                largest = double.MaxNative(largest, Math.Abs(value));
            }

            var scale = Math.ScaleB(1, -Math.Clamp(Math.ILogB(largest), -1000, 1000));
            var (anchor, sum) = (values[0] * scale, 0.0);
            foreach (var value in values)
            {
                sum += (value * scale) - anchor;
            }

            return new Margin(scale, anchor, sum / values.Length, 0);
        }

        public double Deviation(double value) => (value * Scale) - Anchor - Offset;

        public double GapTo(Margin other) => other.Anchor - Anchor + (other.Offset - Offset);

        public Margin InScale(double scale)
        {
            var factor = scale / Scale;
            return new Margin(scale, Anchor * factor, Offset * factor, Squares * factor * factor);
        }
    }
}
