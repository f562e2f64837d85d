namespace DependenceMonitor.Estimation;

/// <summary>
/// Applies a <see cref="VolatilityFilter"/> to one series. The result is in the series' own units, at the volatility
/// that it began with. While the scale is steady at that level the result is the input itself, so ties stay ties and
/// no noise of estimation blurs the ranks.
/// </summary>
internal sealed class SeriesFilter(VolatilityFilter kind, int window)
{
    // A steady scale this close to the anchor, in logarithms, counts as back where it began.
    private const double Tolerance = 0.1;

    private readonly SeriesCentre _centre = new();
    private IScaleModel? _model = NewModel(kind, window);
    private double _anchor;
    private bool _rescaling;

    /// <summary>Filters a whole sample in its order. GARCH is fitted once, to all of it.</summary>
    public static double[] Apply(VolatilityFilter kind, ReadOnlySpan<double> values)
    {
        var result = values.ToArray();
        if (kind == VolatilityFilter.Garch)
        {
            RescaleByOneFit(result);
            return result;
        }

        var filter = new SeriesFilter(kind, values.Length);
        foreach (ref var value in result.AsSpan())
        {
            value = filter.Next(value);
        }

        return result;
    }

    /// <summary>Rescales a finite value by what the earlier ones foretold. The result is finite.</summary>
    public double Next(double value)
    {
        if (_model is null)
        {
            return value;
        }

        var centre = _centre.Value;
        var result = _rescaling ? Rescale(value, centre, _anchor - _model.LogScale) : value;
        if (_centre.Add(value))
        {
            // Distances from the old centre say nothing about distances from the new one.
            (_model, _rescaling) = (NewModel(kind, window), false);
        }
        else if (LogDistance(value, centre) is { } logDistance)
        {
            _model.Add(logDistance);
            _rescaling = _rescaling
                ? !_model.IsSteady || Math.Abs(_model.LogScale - _anchor) > Tolerance
                : _model.IsMoving;
            if (!_rescaling && _model.IsSteady)
            {
                _anchor = _model.LogScale;
            }
        }

        return result;
    }

    public void Write(BinaryWriter writer)
    {
        if (_model is not null)
        {
            _centre.Write(writer);
            _model.Write(writer);
            writer.Write(_anchor);
            writer.Write(_rescaling);
        }
    }

    public void Read(BinaryReader reader)
    {
        if (_model is not null)
        {
            _centre.Read(reader);
            _model.Read(reader);
            (_anchor, _rescaling) = (reader.ReadDouble(), reader.ReadBoolean());
        }
    }

    private static IScaleModel? NewModel(VolatilityFilter kind, int window) => kind switch
    {
        VolatilityFilter.None => null,
        VolatilityFilter.Ewma => new EwmaScale(),
        VolatilityFilter.Garch => new GarchScale(window),
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "Not a volatility filter."),
    };

    // An exact zero is a day without a trade or a claim, not a sign of low volatility.
    private static double? LogDistance(double value, double centre) =>
        value == 0 || value == centre ? null : Math.Log(Math.Min(Math.Abs(value - centre), double.MaxValue));

    private static double Rescale(double value, double centre, double logFactor) => Math.Clamp(
        centre + ((value - centre) * Math.Exp(Math.Clamp(logFactor, -700, 700))), double.MinValue, double.MaxValue);

    private static void RescaleByOneFit(double[] values)
    {
        var tracker = new SeriesCentre();
        Array.ForEach(values, value => tracker.Add(value));
        var centre = tracker.Value;
        float[] logs = [.. values.Select(value => LogDistance(value, centre)).OfType<double>().Select(log => (float)log)];
        if (logs.Length < Garch.FewestValues || Garch.Fit(logs, out _) is not { IsConstant: false } model)
        {
            return;
        }

        var variance = 1.0;
        foreach (ref var value in values.AsSpan())
        {
            if (LogDistance(value, centre) is { } logDistance)
            {
                value = Rescale(value, centre, -Math.Log(variance) / 2);
                variance = model.Next(variance, logDistance);
            }
        }
    }
}
