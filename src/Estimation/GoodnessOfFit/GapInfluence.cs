namespace DependenceMonitor.Estimation;

/// <summary>
/// How each observation moves the gaps n(C_n − C_θ) at a sample's points, to first order: directly, through the ranks,
/// and through the pseudo-likelihood estimate. A rotated copula is taken as the plain one on the reflected sample.
/// </summary>
internal sealed class GapInfluence
{
    private const double Step = 1e-4;

    // Second-order terms undo part of the bias that an observation's own rank gives the scores. With all of it, a true
    // Student family is rejected too often with ties in the middle, and with none, too seldom with 80% zeros.
    private const double OwnPull = 0.5;

    [ThreadStatic]
    private static double[]? _space;

    private readonly FamilyKernel _kernel;
    private readonly Theta _theta;
    private readonly (Theta At, double Step)[] _moved;
    private readonly Theta _lower, _upper;
    private readonly Taylor _mean;

    /// <param name="copula">The fit.</param>
    /// <param name="sample">What it was fitted to.</param>
    /// <param name="spare">The points of an earlier one, to be written over.</param>
    public GapInfluence(Copula copula, RankedSample sample, Point[]? spare)
    {
        sample = sample.Reflect(copula.Rotation);
        _kernel = copula.KernelFor(sample.Count, out _theta)!;
        _moved = [.. Enumerable.Range(0, copula.Parameters.Count).Select(Moved)];
        var (order, tiesX, tiesY) = (sample.ColumnX.Order, sample.ColumnX.Ties, sample.ColumnY.Ties);
        var (n, positionsY) = (order.Length, Positions(sample.ColumnY.Order));
        var highestY = new int[n];
        Array.Clear(Points = spare?.Length == n ? spare : new Point[n]);
        for (var i = 0; i < n; i++)
        {
            highestY[i] = tiesY.Highest[Points[i].PositionY = positionsY[order[i]]];
            (Points[i].EndX, Points[i].EndY) = (tiesX.Highest[i] / 2, highestY[i] / 2);
        }

        SetSlopes(tiesX.Highest, highestY);
        var dominated = sample.Dominated;
        for (var i = 0; i < n; i++)
        {
            ref var point = ref Points[i];
            point.AlongMean = dominated[order[i]] - point.Own - point.AlongU * point.EndX - point.AlongV * point.EndY;
        }

        (_lower, _upper, _mean) = (_kernel.Lower, _kernel.Upper, _moved.Length > 0 ? SetScores(sample) : default);
    }

    /// <summary>In the order of x.</summary>
    public Point[] Points { get; }

    /// <summary>How far the estimate moves, within its bounds, when the scores have these totals.</summary>
    public Theta Move(double first, double second) =>
        NewtonAscent.Step(_mean with { D1 = _mean.D1 + first, D2 = _mean.D2 + second }, _theta, _lower, _upper).Step;

    private static Span<double> Space(int length)
    {
        _space ??= [];
        var space = Scratch.Take(ref _space, length);
        space.Clear();
        return space;
    }

    private static int[] Positions(int[] order)
    {
        var positions = new int[order.Length];
        for (var position = 0; position < order.Length; position++)
        {
            positions[order[position]] = position;
        }

        return positions;
    }

    private static int[] Raised(int[] ranks)
    {
        var raised = new int[ranks.Length];
        for (var i = 0; i < raised.Length; i++)
        {
            raised[i] = ranks[i] + 1;
        }

        return raised;
    }

    private (Theta At, double Step) Moved(int parameter)
    {
        var scale = _kernel.Scale(_theta);
        var (a, b) = parameter == 0 ? (Step * scale.First, 0.0) : (0, Step * scale.Second);
        var sign = _theta.First + a > _kernel.Upper.First || _theta.Second + b > _kernel.Upper.Second ? -1 : 1;
        return (new(_theta.First + sign * a, _theta.Second + sign * b), sign * (a + b));
    }

    private void SetSlopes(int[] highestX, int[] highestY)
    {
        var n = Points.Length;
        _kernel.Load(highestX, highestY, n, Rotation.None);
        var space = Space(7 * n);
        Span<double> cdf = space[..n], given = space.Slice(n, 2 * n), bounds = space.Slice(3 * n, 2 * n);
        _kernel.Cdf(_theta, rough: true)[..n].CopyTo(cdf);
        for (var k = 0; k < _moved.Length; k++)
        {
            var moved = _kernel.Cdf(_moved[k].At, rough: true);
            var scale = n / _moved[k].Step;
            for (var i = 0; i < n; i++)
            {
                (k == 0 ? ref Points[i].AlongFirst : ref Points[i].AlongSecond) = (float)((moved[i] - cdf[i]) * scale);
            }
        }

        // Every family with a kernel is exchangeable, so ∂C/∂v is a conditional too.
        var unit = 1 / (2.0 * n + 2);
        for (var i = 0; i < n; i++)
        {
            (given[i], given[n + i]) = (bounds[n + i], bounds[i]) = (highestX[i] * unit, highestY[i] * unit);
        }

        _kernel.LoadStrips(given, space[(5 * n)..], bounds);
        var logs = _kernel.LogChances(_theta);
        for (var i = 0; i < n; i++)
        {
            ref var point = ref Points[i];
            var (u, v) = (given[i], given[n + i]);
            (point.AlongU, point.AlongV) = (MathF.Exp((float)logs[i]), MathF.Exp((float)logs[n + i]));
            point.Own = (float)(1 - cdf[i] - point.AlongU * (1 - u) - point.AlongV * (1 - v));
            point.Bias = (float)(1 - cdf[i] - point.AlongU * (1 - 2 * u) - point.AlongV * (1 - 2 * v));
        }
    }

    /// <summary>
    /// An observation adds its own score, and moves every edge above it up by one rank. Returns the mean log-likelihood
    /// of a replicate, whose slope is not quite 0, because each observation also moves its own edges.
    /// </summary>
    private Taylor SetScores(RankedSample sample)
    {
        var (ranks, n, count) = (sample.Censored, Points.Length, _moved.Length);
        var (places, bias) = (Positions(sample.ColumnX.Order), new double[2]);
        var space = Space(9 * n + 4);
        Span<double> scores = space[..(2 * n)], moved = space.Slice(2 * n, 2 * n), terms = space.Slice(4 * n, n);

        // For x and y and each parameter, by the number of values up to the edge.
        var pulls = space[(5 * n)..];
        Scores(ranks.ExactX, ranks.ExactY, ranks.Cells, terms, scores);
        for (var edge = 0; edge < 4; edge++)
        {
            var (isY, lower) = (edge % 2 == 1, edge >= 2);
            var column = isY ? sample.ColumnY : sample.ColumnX;
            if (lower && (ranks.Cells is null || column.Ties.Groups is [] or [{ Start: 0 }]))
            {
                continue;
            }

            // Exact observations have no lower edge.
            var first = lower ? ranks.ExactX.Length : 0;
            int[] x = lower ? [] : isY ? ranks.ExactX : Raised(ranks.ExactX);
            int[] y = lower ? [] : isY ? Raised(ranks.ExactY) : ranks.ExactY;
            Scores(x, y, ranks.Cells?.Raised(isY, lower, 1 / (2.0 * n + 2)), terms[first..], moved[first..]);
            for (var k = 0; k < count; k++)
            {
                var own = pulls.Slice((2 * k + edge % 2) * (n + 1), n + 1);
                var (highest, doubled, total, moment) = (column.Ties.Highest, column.DoubledRanks, 0.0, 0.0);
                for (var i = first; i < n; i++)
                {
                    var rank = doubled[ranks.RowAt(i)];
                    var end = lower ? rank - 1 - (highest[(rank >> 1) - 1] >> 1) : highest[(rank >> 1) - 1] >> 1;
                    var pull = 2 * (moved[k * n + i] - scores[k * n + i]);
                    own[end] += pull;
                    (total, moment) = (total + pull, moment + pull * end);
                }

                bias[k] += OwnPull * ((lower ? 0 : total) - 2 * moment / n);
            }
        }

        for (var k = 0; k < count; k++)
        {
            Span<double> ofX = pulls.Slice(2 * k * (n + 1), n + 1), ofY = pulls.Slice((2 * k + 1) * (n + 1), n + 1);
            for (var (end, x, y) = (n, 0.0, 0.0); end >= 0; end--)
            {
                (ofX[end], ofY[end]) = (x += ofX[end], y += ofY[end]);
            }

            for (var i = 0; i < n; i++)
            {
                ref var point = ref Points[places[ranks.RowAt(i)]];
                (k == 0 ? ref point.FirstScore : ref point.SecondScore) =
                    (float)(scores[k * n + i] + ofX[point.EndX] + ofY[point.EndY]);
            }
        }

        // Under the model, the products of the scores stand in for the curvature, and hold on a boundary too.
        ReadOnlySpan<double> a = scores[..n], b = scores[n..];
        return new(Value: 0, bias[0], -Vectors.Dot(a, a), bias[1], -Vectors.Dot(a, b), -Vectors.Dot(b, b));
    }

    /// <summary>The slopes of a log-likelihood's terms. The second parameter's start n after the first's.</summary>
    private void Scores(int[] x, int[] y, Cells? cells, Span<double> terms, Span<double> scores)
    {
        var likelihood = new RankLikelihood(_kernel, x, y, Points.Length, Rotation.None, cells);
        likelihood.Terms(_theta, terms);
        for (var k = 0; k < _moved.Length; k++)
        {
            var slopes = scores.Slice(k * Points.Length, terms.Length);
            var scale = 1 / _moved[k].Step;
            likelihood.Terms(_moved[k].At, slopes);
            for (var i = 0; i < slopes.Length; i++)
            {
                slopes[i] = (slopes[i] - terms[i]) * scale;
            }
        }
    }

    /// <summary>One observation, and the gap at its point.</summary>
    internal struct Point
    {
        /// <summary>Its place in the order of y, with ties in any order.</summary>
        public int PositionY;

        /// <summary>The number of values up to the end of its group of ties.</summary>
        public int EndX, EndY;

        /// <summary>∂C/∂u, ∂C/∂v, and n times the slopes of C in the parameters.</summary>
        public float AlongU, AlongV, AlongFirst, AlongSecond;

        /// <summary>Its influence on the totals of the scores.</summary>
        public float FirstScore, SecondScore;

        /// <summary>Its influence on its own gap, which is not left to chance.</summary>
        public float Own;

        /// <summary>The influence of all observations together on the gap.</summary>
        public float AlongMean;

        /// <summary>The mean of the gap: the point counts itself, and C is read at rank/(n + 1).</summary>
        public float Bias;
    }
}
