namespace DependenceMonitor.Estimation;

/// <summary>
/// Applies a <see cref="VolatilityFilter"/> to one series. The result is in the series' own units, at the volatility
/// that it began with. While the scale is steady the filter holds one factor, at first 1, so ties stay ties and no
/// noise of estimation blurs the ranks.
/// </summary>
internal sealed class SeriesFilter(VolatilityFilter kind, int window)
{
    // A steady scale goes back to the held factor when it comes this close, or gets a new one when it lasts this long.
    private const double Tolerance = 0.05;
    private const int Settled = 500;

    private readonly SeriesCentre _centre = new();
    private IScaleModel? _model = NewModel(kind, window);
    private double _anchor;
    private double _logFactor;
    private double _heldLogFactor;
    private double _logTick = double.MaxValue;
    private int _steadyFor;

    /// <summary>Whether the factor is following a moving scale, and so carries errors of estimation.</summary>
    public bool IsTracking { get; private set; }

    /// <summary>What <see cref="Next"/> last gave. It is not stored.</summary>
    public double Last { get; private set; }

    /// <summary>The point from which distances are rescaled.</summary>
    public double Centre => _centre.Value;

    /// <summary>The scale that is foretold for the next value, as a multiple of that of the filtered ones.</summary>
    public double Volatility => Math.Exp(Math.Clamp(-_logFactor, -700, 700));

    /// <inheritdoc cref="IScaleModel.Doubt"/>
    public double Doubt => _model?.Doubt ?? 0;

    /// <summary>
    /// The step to which the input seems rounded, as it will be in the next result; 0 if that has not changed.
    /// </summary>
    public double Grain => _logFactor == 0 || _centre.IsOneSigned ? 0 : Math.Exp(Math.Min(_logTick + _logFactor, 700));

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
            return Last = value;
        }

        var centre = _centre.Value;
        Last = _logFactor == 0 ? value : Rescale(value, centre, _logFactor);
        if (_centre.Add(value))
        {
            // Distances from the old centre say nothing about distances from the new one.
            (_model, _heldLogFactor, IsTracking) = (NewModel(kind, window), _logFactor, false);
        }
        else if (LogDistance(value, centre) is { } logDistance)
        {
            _logTick = Math.Min(_logTick + 0.001, logDistance);
            Follow(_model, logDistance);
        }
        else if (!_centre.IsOneSigned && _logTick > _model.LogScale - 3)
        {
            // On a coarse grid a zero is a small move that was rounded away: a quarter of a step on average.
            Follow(_model, _logTick - Math.Log(4));
        }

        return Last;
    }

    /// <summary>
    /// As <see cref="Next"/>, for a detector. Rescaling a rounded series makes its grid now coarse and now fine, which
    /// ranks would see. Spreading each value over its step takes the grid away.
    /// </summary>
    /// <param name="value">A finite value.</param>
    /// <param name="draw">A uniform draw, which places the value within its step.</param>
    public double NextSpread(double value, double draw)
    {
        var offset = Grain * (draw - 0.5);
        return Math.Clamp(Next(value) + offset, double.MinValue, double.MaxValue);
    }

    public void Write(BinaryWriter writer)
    {
        if (_model is not null)
        {
            _centre.Write(writer);
            _model.Write(writer);
            writer.WriteValues([_anchor, _logFactor, _heldLogFactor, _logTick]);
            writer.Write(_steadyFor);
            writer.Write(IsTracking);
        }
    }

    public void Read(BinaryReader reader)
    {
        if (_model is not null)
        {
            _centre.Read(reader);
            _model.Read(reader);
            (_anchor, _logFactor) = (reader.ReadDouble(), reader.ReadDouble());
            (_heldLogFactor, _logTick) = (reader.ReadDouble(), reader.ReadDouble());
            (_steadyFor, IsTracking) = (reader.ReadInt32(), reader.ReadBoolean());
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
        var logs = values.Select(value => (float?)LogDistance(value, centre)).OfType<float>().ToArray();
        if (logs.Length == 0 || Garch.Fit(logs, out _) is not { IsConstant: false } model)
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

    private void Follow(IScaleModel model, double logDistance)
    {
        model.Add(logDistance);
        _steadyFor = model.IsSteady ? Math.Min(_steadyFor + 1, Settled) : 0;
        IsTracking |= model.IsMoving;
        if (IsTracking)
        {
            _logFactor = _anchor - model.LogScale;
            var isBack = model.IsSteady && Math.Abs(_logFactor - _heldLogFactor) <= Tolerance * model.Unit;
            if (isBack || _steadyFor == Settled)
            {
                _logFactor = _heldLogFactor = isBack ? _heldLogFactor : _logFactor;
                IsTracking = false;
            }
        }
        else if (model.IsSteady)
        {
            // What the model learns while the factor is held refines its idea of the level; it is not a change.
            _anchor = model.LogScale + _heldLogFactor;
        }
    }
}
