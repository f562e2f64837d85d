using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Integration;

namespace DependenceMonitor.Estimation;

// How observations become strips.
internal sealed partial record Cells
{
    private const int FewestNodes = 4;
    private const int NodesPerUnit = 32;
    private const int NodesOfTie = 16;
    private const double NarrowestPiece = 0.03;

    private static readonly GaussLegendreRule?[] Rules = new GaussLegendreRule?[FewestNodes + NodesPerUnit + 1];

    [ThreadStatic]
    private static List<Strip>? _strips;

    public Cells(ReadOnlySpan<Cell> observations)
    {
        // Strips of one kind stay together, so that their bounds come in runs.
        var (nextU, nextV, singles) = (0, 0, 0);
        foreach (var (u, v) in observations)
        {
            (nextV, singles) = (nextV + (u.IsPoint ? 1 : 0), singles + (u.IsPoint | v.IsPoint ? 1 : 0));
        }

        var (strips, rectangles) = (_strips ??= [], new List<Rectangle>());
        var (slotOf, previous, slot) = (new Dictionary<Cell, int>(), default(Cell), 0);
        (double Width, double Log) ofU = (1, 0), ofV = (1, 0);
        CollectionsMarshal.SetCount(strips, Singles = singles);
        (Slots, LogWidths) = (new int[observations.Length], new double[observations.Length]);
        for (var i = 0; i < observations.Length; i++)
        {
            var (u, v) = observations[i];
            var (across, bounds, givesV) = v.Width < u.Width ? (v, u, true) : (u, v, false);
            ref var last = ref givesV ? ref ofU : ref ofV;
            last = bounds.Width == last.Width ? last : (bounds.Width, Math.Log(bounds.Width));
            TotalLogWidth += LogWidths[i] = last.Log;
            if (across.IsPoint)
            {
                strips[Slots[i] = givesV ? nextV++ : nextU++] = new(across.Low, bounds, givesV, Weight: 1);
                continue;
            }

            if (observations[i] != previous && !slotOf.TryGetValue(previous = observations[i], out slot))
            {
                slotOf[previous] = slot = rectangles.Count;
                AddNodes(strips, across, bounds, givesV);
                rectangles.Add(new(across, strips.Count - singles, Count: 0));
            }

            Slots[i] = singles + slot;
            CollectionsMarshal.AsSpan(rectangles)[slot].Count++;
        }

        Rectangles = [.. rectangles];
        (Given, Low, High, GivesV, Weights) = Columns(strips);
    }

    /// <summary>
    /// The same log-likelihood, without its terms, from fewer strips. The log probability of the strips across one tie
    /// is smooth in the log odds of the given coordinate, so a <see cref="SampleRule"/> can stand in for them.
    /// </summary>
    public Cells Condensed()
    {
        var (ties, members, strips) = (new Dictionary<Strip, List<double>>(), new List<double>(), _strips ??= []);
        strips.Clear();
        for (var i = 0; i < Singles; i++)
        {
            if (i == 0 || Low[i] != Low[i - 1] || High[i] != High[i - 1] || GivesV[i] != GivesV[i - 1])
            {
                var tie = StripAt(i) with { Given = 0 };
                members = CollectionsMarshal.GetValueRefOrAddDefault(ties, tie, out _) ??= [];
            }

            members.Add(Given[i]);
        }

        Span<double> nodes = stackalloc double[NodesOfTie], weights = stackalloc double[NodesOfTie];
        foreach (var (tie, given) in ties)
        {
            var isRuled = given.Count > 2 * NodesOfTie && SampleRule.TryFind(LogOdds(given), nodes, weights);
            for (var i = 0; i < (isRuled ? NodesOfTie : given.Count); i++)
            {
                strips.Add(isRuled
                    ? tie with { Given = 1 / (1 + Math.Exp(-nodes[i])), Weight = weights[i] }
                    : tie with { Given = given[i] });
            }
        }

        var singles = strips.Count;
        for (var i = Singles; i < Given.Length; i++)
        {
            strips.Add(StripAt(i));
        }

        var (at, low, high, givesV, all) = Columns(strips);
        return this with
        {
            Given = at,
            Low = low,
            High = high,
            GivesV = givesV,
            Weights = all,
            Singles = singles,
            Slots = [],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<double> LogOdds(List<double> shares)
    {
        var buffer = (_lanes ??= new()).Filled(CollectionsMarshal.AsSpan(shares));
        foreach (ref var share in buffer.Vectors)
        {
            share = LaneMath.Log(share / (1 - share));
        }

        return buffer.Values[..shares.Count];
    }

    private static (double[] Given, double[] Low, double[] High, bool[] GivesV, double[] Weights) Columns(
        List<Strip> strips)
    {
        var n = strips.Count;
        var (given, low, high) = (new double[n], new double[n], new double[n]);
        var (givesV, weights) = (new bool[n], new double[n]);
        for (var i = 0; i < n; i++)
        {
            (given[i], (low[i], high[i]), givesV[i], weights[i]) = strips[i];
        }

        return (given, low, high, givesV, weights);
    }

    /// <summary>
    /// Adds a rule for a mean across a rectangle. Under strong dependence a strip's probability jumps where a
    /// diagonal of the square meets its bounds, so the rule is cut there.
    /// </summary>
    private static void AddNodes(List<Strip> strips, UnitRange across, UnitRange bounds, bool givesV)
    {
        var (near, far) = (Math.Min(bounds.Low, 1 - bounds.High), Math.Min(bounds.High, 1 - bounds.Low));
        var (inner, from) = (Math.Min(far, 1 - far), across.Low);
        foreach (var to in (ReadOnlySpan<double>)[near, inner, 1 - inner, 1 - near, across.High])
        {
            if (from < to && (to == across.High || (to > from + NarrowestPiece && to < across.High - NarrowestPiece)))
            {
                var (width, count) = (to - from, FewestNodes + (int)Math.Round(NodesPerUnit * (to - from)));
                var rule = Rules[count] ??= new GaussLegendreRule(0, 1, count);
                for (var i = 0; i < count; i++)
                {
                    // Nodes crowd towards an edge of the square, where copulas are singular.
                    var (t, weight) = (rule.GetAbscissa(i), rule.GetWeight(i) * width / across.Width);
                    (t, weight) = from == 0 ? (width * t * t, 2 * t * weight)
                        : to == 1 ? (1 - width * t * t, 2 * t * weight)
                        : (from + width * t, weight);
                    strips.Add(new(t, bounds, givesV, weight));
                }

                from = to;
            }
        }
    }

    private Strip StripAt(int i) => new(Given[i], new(Low[i], High[i]), GivesV[i], Weights[i]);

    private readonly record struct Strip(double Given, UnitRange Bounds, bool GivesV, double Weight);
}
