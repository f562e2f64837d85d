namespace DependenceMonitor.Estimation;

/// <summary>
/// Scores a pair's observations for a <see cref="Trial"/>. A sample is ranked within itself, so its margins and their
/// volatility have no say.
/// </summary>
/// <param name="Reading">What the alert said.</param>
/// <param name="Correlation">The old regime's, which lays the <see cref="RankGrid"/> over the normal scores.</param>
/// <param name="Cells">
/// For a tail on the pair's own diagonal, each cell's log-likelihood ratio for the shape of change that was seen. That
/// reads every observation, where a count of the corner would read one in twenty. Otherwise it is empty.
/// </param>
internal sealed record PairScore(Reading Reading, double Correlation, float[] Cells)
{
    private static readonly double Shallow = StandardNormal.Quantile(0.9), Deep = StandardNormal.Quantile(0.95);

    public static PairScore For(DetectedChange change, Reading reading)
    {
        if (reading.Corner is not { } corner || (change.IsOfLossCorner && reading == change.Readings[0]))
        {
            return new(reading, 0, []);
        }

        var (a, b) = Turned(change.Reference, corner);
        var correlation = Math.Clamp(Concordance.Pearson(a, b) ?? 0, -0.9, 0.999);
        var (cells, total) = (new float[RankGrid.Cells], 0f);
        Span<float> ratios = stackalloc float[Alternatives.Count];
        for (var k = Alternatives.FirstTail; k < Alternatives.Count; k++)
        {
            var step = IsHighX(corner) ? Alternatives.All[k].Upper : Alternatives.All[k].Lower;
            var weight = (reading.Increased ? step : -step) > 0 ? change.Posterior[k] + 1e-20f : 0;
            total += weight;
            for (byte cell = 0; weight > 0 && cell < cells.Length; cell++)
            {
                Alternatives.Ratios(correlation, new Placement(cell, cell), ratios);
                cells[cell] += weight * MathF.Log(ratios[k]);
            }
        }

        return new(reading, correlation, Array.ConvertAll(cells, cell => cell / total));
    }

    public static PairScore Read(BinaryReader reader)
    {
        var (corner, increased, correlation) = (reader.ReadSByte(), reader.ReadBoolean(), reader.ReadDouble());
        var cells = new float[reader.ReadBoolean() ? RankGrid.Cells : 0];
        reader.ReadValues<float>(cells);
        return new(new Reading(corner < 0 ? null : (Corner)corner, increased), correlation, cells);
    }

    /// <summary>The scores, which are higher the more an observation bears the reading out.</summary>
    public double[] Of((double[] X, double[] Y) sample)
    {
        var sign = Reading.Increased ? 1 : -1;
        if (Reading.Corner is not { } corner)
        {
            return Array.ConvertAll(KendallShares(RankedSample.From(sample.X, sample.Y)), share => sign * share);
        }

        var (a, b) = Turned(sample, corner);
        var outwards = IsHighX(corner) ? 1 : -1;
        var (along, across) = (1 / Math.Sqrt(2 * (1 + Correlation)), 1 / Math.Sqrt(2 * (1 - Correlation)));
        for (var i = 0; i < a.Length; i++)
        {
            var depth = Math.Min(outwards * a[i], outwards * b[i]);
            a[i] = Cells.Length > 0
                ? Cells[RankGrid.CellOfScores((a[i] + b[i]) * along, (a[i] - b[i]) * across)]
                : sign * ((depth > Shallow ? 1 : 0) + (depth > Deep ? 1 : 0));
        }

        return a;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write((sbyte?)Reading.Corner ?? -1);
        writer.Write(Reading.Increased);
        writer.Write(Correlation);
        writer.Write(Cells.Length > 0);
        writer.WriteValues<float>(Cells);
    }

    private static bool IsHighX(Corner corner) => corner is Corner.HighHigh or Corner.HighLow;

    // Each observation's jackknife share of τ: their mean is τ, and their variance n times that of τ.
    private static double[] KendallShares(RankedSample sample)
    {
        var surplus = sample.ConcordanceSurplus;
        var pairs = Math.Sqrt((double)sample.ColumnX.Ties.UntiedPairs * sample.ColumnY.Ties.UntiedPairs);
        var scale = pairs > 0 ? sample.Count / pairs : 0;
        var tau = scale * surplus.Average() / 2;
        return Array.ConvertAll(surplus, own => (scale * own) - tau);
    }

    // Normal scores, with y turned so that the corner is on the main diagonal.
    private static (double[] A, double[] B) Turned((double[] X, double[] Y) sample, Corner corner)
    {
        var random = new SeededRandom(0);
        var sign = corner is Corner.LowLow or Corner.HighHigh ? 1 : -1;
        return (Scores(sample.X, 1), Scores(sample.Y, sign));

        // Draws break ties, as in the detector, so that a block of zeros is not a perfect tail.
        double[] Scores(double[] values, int side)
        {
            var (sorted, order) = RadixSort.Of(values);
            for (int first = 0, end = 1; end <= sorted.Length; end++)
            {
                if (end == sorted.Length || sorted[end] != sorted[first])
                {
                    random.Shuffle(order.AsSpan(first..end));
                    first = end;
                }
            }

            // These are the scores of (rank + ½)/n. They take the place of the sorted values.
            var scores = sorted;
            var quantiles = NormalScores.For(scores.Length - 1);
            for (var rank = 0; rank < scores.Length; rank++)
            {
                scores[order[rank]] = side * quantiles[(2 * rank) + 1];
            }

            return scores;
        }
    }
}
