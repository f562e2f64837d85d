namespace DependenceMonitor.Estimation;

/// <summary>Watches a pair for changes in concordance and in each tail, at a set rate of false alerts.</summary>
internal sealed class ChangeDetector(int falseAlarmEvery)
{
    /// <summary>The largest <see cref="DetectedChange.Age"/>.</summary>
    public const int MaxLookback = 1024;

    private const int ShortestBefore = 30;
    private const int ShortestSince = 5;

    private readonly double _threshold = Thresholds.For(falseAlarmEvery);
    private readonly SeriesFilter _filterX = new(VolatilityFilter.Ewma, 0);
    private readonly SeriesFilter _filterY = new(VolatilityFilter.Ewma, 0);
    private readonly MarginHistory _x = new();
    private readonly MarginHistory _y = new();
    private readonly Regime _regime = new();
    private readonly float[] _evidence = new float[Alternatives.Weights.Length];
    private bool _mirrored;
    private ulong _draws;

    /// <summary>Takes a finite observation, transformed but not filtered.</summary>
    public DetectedChange? Add(double x, double y)
    {
        _x.Add(_filterX.Next(x));
        _y.Add(_filterY.Next(y));
        var total = Weigh(0);
        if (total >= _threshold && _regime.Count >= ShortestBefore + ShortestSince)
        {
            var change = Describe();
            Restart(change.Age);
            Array.Clear(_evidence);
            return change;
        }

        if (_regime.Count >= 16 && _regime.Correlation * Math.Sqrt(_regime.Count) < -2.5)
        {
            _mirrored = !_mirrored;
            Restart(Math.Min(_regime.Count, _x.Count));
        }

        return null;
    }

    public void Write(BinaryWriter writer)
    {
        _filterX.Write(writer);
        _filterY.Write(writer);
        _x.Write(writer);
        _y.Write(writer);
        _regime.Write(writer);
        writer.WriteValues<float>(_evidence);
        writer.Write(_mirrored);
        writer.Write(_draws);
    }

    public void Read(BinaryReader reader)
    {
        _filterX.Read(reader);
        _filterY.Read(reader);
        _x.Read(reader);
        _y.Read(reader);
        _regime.Read(reader);
        reader.ReadValues<float>(_evidence);
        (_mirrored, _draws) = (reader.ReadBoolean(), reader.ReadUInt64());
    }

    private float Weigh(int back)
    {
        var bits = ++_draws * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        bits ^= bits >> 31;
        double Draw(int part) => ((ushort)(bits >> (16 * part)) + 0.5) / 65536;

        var (a, b, correlation) = (_x.Score(back, Draw(0)), _y.Score(back, Draw(1)), _regime.Correlation);
        var ratios = Alternatives.Ratios(correlation, _regime.Add(a, _mirrored ? -b : b, Draw(2), Draw(3)));
        var total = 0f;
        for (var k = 0; k < ratios.Length; k++)
        {
            total += _evidence[k] = Math.Min((_evidence[k] + Alternatives.Weights[k]) * ratios[k], 1e30f);
        }

        return total;
    }

    private void Restart(int length)
    {
        _regime.Clear();
        Array.Clear(_evidence);
        for (var back = length - 1; back >= 0; back--)
        {
            Weigh(back);
        }
    }

    private DetectedChange Describe()
    {
        var best = Array.IndexOf(_evidence, _evidence.Max());
        var (age, most, sum) = (ShortestSince, double.MinValue, 0.0);
        for (var back = 0; back < Math.Min(MaxLookback, _regime.Count - ShortestBefore); back++)
        {
            sum += Math.Log(Alternatives.Ratios(_regime.Correlation, _regime.CellAt(back))[best]);
            if (sum > most && back + 1 >= ShortestSince)
            {
                (age, most) = (back + 1, sum);
            }
        }

        var found = Alternatives.All[best];
        var lower = Math.Abs(found.Lower) > Math.Abs(found.Upper) || (Math.Abs(found.Lower) == Math.Abs(found.Upper) && found.Lower >= found.Upper);
        var before = Math.Min(_regime.Count, _x.Count) - age;
        return new DetectedChange
        {
            Corner = !found.IsTail ? null
                : _mirrored ? (lower ? Corner.LowHigh : Corner.HighLow) : (lower ? Corner.LowLow : Corner.HighHigh),
            Increased = found.IsTail ? (lower ? found.Lower : found.Upper) > 0 : found.Concordance > 0 != _mirrored,
            BeforeX = _x.Copy(age, before),
            BeforeY = _y.Copy(age, before),
            SinceX = _x.Copy(0, age),
            SinceY = _y.Copy(0, age),
        };
    }
}
