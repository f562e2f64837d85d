namespace DependenceMonitor.Estimation;

/// <summary>
/// Three distances of a sample's copula from independence, each 1 for a monotone sample. They are taken on the grid
/// i/n, thinned for long samples, with every group of ties spread evenly over the ranks that it covers.
/// </summary>
internal sealed record IndependenceDistances(double SchweizerWolff, double Hoeffding, double Supremum)
{
    private const int FinestGrid = 2048;

    public static IndependenceDistances Of(int[] x, int[] y)
    {
        var (n, m) = (x.Length, Math.Min(x.Length, FinestGrid));
        var (order, countsX, countsY) = (Ranks.Order(x), Ranks.CumulativeCounts(x), Ranks.CumulativeCounts(y));

        // Along a row, C is piecewise linear in the column; these hold the changes of its slope and intercept.
        var (slopes, intercepts) = (new double[m + 1], new double[m + 1]);
        double absolute = 0, squared = 0, largest = 0;
        for (int row = 1, first = 0; row <= m; row++)
        {
            while (Span(countsX, x[order[first]]).To <= row - 1)
            {
                first++;
            }

            for (var k = first; k < n && Span(countsX, x[order[k]]) is var (left, right) && left < row; k++)
            {
                var (bottom, top) = Span(countsY, y[order[k]]);
                var slope = (Math.Min(right, row) - Math.Max(left, row - 1)) / (right - left) / (top - bottom) / n;
                Bend(bottom, slope);
                Bend(top, -slope);
            }

            var (slopeSoFar, intercept) = (-(double)row / m / m, 0.0);
            for (var column = 0; column <= m; column++)
            {
                (slopeSoFar, intercept) = (slopeSoFar + slopes[column], intercept + intercepts[column]);
                var gap = Math.Abs(slopeSoFar * column + intercept);
                (absolute, squared, largest) = (absolute + gap, squared + gap * gap, gap > largest ? gap : largest);
            }
        }

        var cells = (double)m * m;
        return new IndependenceDistances(
            Math.Min(1, 12 * absolute / (cells - 1)),
            Math.Min(1, Math.Sqrt(180 * squared * cells / ((cells - 1) * (2 * cells + 7)))),
            Math.Min(1, 4 * largest * cells / (cells - m % 2)));

        (double From, double To) Span(int[] counts, int rank) =>
            ((double)counts[rank - 1] * m / n, (double)counts[rank] * m / n);

        void Bend(double at, double slope)
        {
            slopes[(int)Math.Ceiling(at)] += slope;
            intercepts[(int)Math.Ceiling(at)] -= slope * at;
        }
    }
}
