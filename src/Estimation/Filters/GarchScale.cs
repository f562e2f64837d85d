namespace DependenceMonitor.Estimation;

/// <summary>The scale by a <see cref="Garch"/> model that is refitted ten times a window.</summary>
internal sealed class GarchScale : IScaleModel
{
    // Fewer values cannot tell α from β, however short the user's window is.
    private const int ShortestWindow = 250;

    private readonly float[] _logs;
    private readonly int _cadence;
    private int _count;
    private int _sinceFit;
    private Garch _model;
    private double _variance = 1;

    public GarchScale(int window)
    {
        _logs = new float[Math.Max(window, ShortestWindow)];
        _cadence = _logs.Length / 10;
    }

    public double LogScale => _model.LogUnit + (Math.Log(_variance) / 2);

    public bool IsSteady => _model.IsConstant;

    public bool IsMoving => !IsSteady;

    public double Doubt => 0;

    public double Unit => 1;

    public void Add(double logDistance)
    {
        if (_count == _logs.Length)
        {
            _count -= _cadence;
            Array.Copy(_logs, _cadence, _logs, 0, _count);
        }

        _logs[_count++] = (float)logDistance;
        _variance = _model.Next(_variance, logDistance);

        // A long window is refitted more often while it fills.
        if (++_sinceFit >= Math.Min(_cadence, _count / 3) || _count == _logs.Length)
        {
            _sinceFit = 0;
            _model = Garch.Fit(_logs.AsSpan(0, _count), out _variance);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteValues([_count, _sinceFit]);
        writer.WriteValues<float>(_logs.AsSpan(0, _count));
        writer.WriteValues([_model.Alpha, _model.Beta, _model.LogUnit, _variance]);
    }

    public void Read(BinaryReader reader)
    {
        (_count, _sinceFit) = (reader.ReadInt32(), reader.ReadInt32());
        reader.ReadValues(_logs.AsSpan(0, _count));
        _model = new Garch(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
        _variance = reader.ReadDouble();
    }
}
