using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static DependenceMonitor.Estimation.LaneMath;

namespace DependenceMonitor.Estimation;

// The conditional probabilities that a likelihood needs for censored observations, and their inverse.
internal abstract partial class FamilyKernel<T>
{
    private readonly LaneBuffer<T> _given = new();
    private readonly LaneBuffer<T> _edges = new(), _targets = new(), _tried = new(), _reached = new();
    private readonly Bounds _low = new(edge: 0, logAtEdge: -1e9);
    private readonly Bounds _high = new(edge: 1, logAtEdge: 0);

    public sealed override void LoadStrips(
        ReadOnlySpan<double> given, ReadOnlySpan<double> low, ReadOnlySpan<double> high)
    {
        ToScale(_given.Filled(given));
        _low.Load(this, low);
        _high.Load(this, high);
    }

    // The logarithm of a probability near 1 keeps the digits of what is left, so the difference does not cancel.
    [MethodImpl(Hot)]
    public sealed override ReadOnlySpan<double> LogChances(Theta theta)
    {
        Span<T> lows = _low.LogConditionals(this, theta), highs = _high.LogConditionals(this, theta);
        for (var i = 0; i < highs.Length && _low.AnyInside; i++)
        {
            highs[i] += Log(T.Max(-Expm1(T.Min(lows[i] - highs[i], 0)), 1e-130));
        }

        return MemoryMarshal.Cast<T, double>(highs);
    }

    // A binary search of the steps' edges, for a cache's worth of points at a time.
    [MethodImpl(Hot)]
    public sealed override void InvertConditionals(
        Theta theta, ReadOnlySpan<double> given, Span<double> chances, int steps)
    {
        const int Part = 512;
        Span<int> below = stackalloc int[Part];
        _edges.Resize(steps).Fill(0.5);
        var edges = _edges.Values;
        for (var step = 1; step < steps; step++)
        {
            edges[step] = (double)step / steps;
        }

        ToScale(_edges);
        for (var first = 0; first < given.Length; first += Part)
        {
            var part = chances.Slice(first, Math.Min(Part, given.Length - first));
            ToScale(_given.Filled(given.Slice(first, part.Length)));
            foreach (ref var target in _targets.Filled(part).Vectors)
            {
                target = Log(target);
            }

            _reached.Resize(part.Length);
            below.Clear();
            Span<double> tried = _tried.Filled(part).Values, reached = _reached.Values, targets = _targets.Values;
            for (var left = steps; left > 1; left -= left / 2)
            {
                for (var i = 0; i < part.Length; i++)
                {
                    tried[i] = edges[below[i] + left / 2];
                }

                LogConditionals(theta, _given.Vectors, _tried.Vectors, _reached.Vectors);
                for (var i = 0; i < part.Length; i++)
                {
                    below[i] += left / 2 * (reached[i] < targets[i] ? 1 : 0);
                }
            }

            for (var i = 0; i < part.Length; i++)
            {
                part[i] = (below[i] + 0.5) / steps;
            }
        }
    }

    /// <summary>Puts probabilities on the scale that <see cref="LogConditionals"/> takes: by default −ln u.</summary>
    [MethodImpl(Hot)]
    protected virtual void ToScale(LaneBuffer<T> probabilities)
    {
        foreach (ref var value in probabilities.Vectors)
        {
            value = -Log(value);
        }
    }

    /// <summary>ln P(V ≤ y | U = x), with relative accuracy near 0.</summary>
    protected abstract void LogConditionals(Theta theta, Span<T> xs, Span<T> ys, Span<T> results);

    /// <summary>One end of every strip. Those on the edge of the square need no formula.</summary>
    private sealed class Bounds(double edge, double logAtEdge)
    {
        private readonly LaneBuffer<T> _values = new();
        private readonly LaneBuffer<T> _inside = new();
        private readonly LaneBuffer<T> _logs = new();

        public bool AnyInside { get; private set; }

        [MethodImpl(Hot)]
        public void Load(FamilyKernel<T> kernel, ReadOnlySpan<double> bounds)
        {
            _values.Resize(bounds.Length).Fill(0.5);
            _inside.Resize(bounds.Length).Clear();
            _logs.Resize(bounds.Length);
            Span<double> values = _values.Values, inside = _inside.Values;
            AnyInside = false;
            for (var i = 0; i < bounds.Length; i++)
            {
                if (bounds[i] != edge)
                {
                    (values[i], inside[i], AnyInside) = (bounds[i], 1, true);
                }
            }

            if (AnyInside)
            {
                kernel.ToScale(_values);
            }
        }

        [MethodImpl(Hot)]
        public Span<T> LogConditionals(FamilyKernel<T> kernel, Theta theta)
        {
            Span<T> logs = _logs.Vectors, inside = _inside.Vectors;
            if (AnyInside)
            {
                kernel.LogConditionals(theta, kernel._given.Vectors, _values.Vectors, logs);
            }

            for (var i = 0; i < logs.Length; i++)
            {
                logs[i] = T.IfLess(0, inside[i], logs[i], logAtEdge);
            }

            return logs;
        }
    }
}
