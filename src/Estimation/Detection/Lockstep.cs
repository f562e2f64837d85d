namespace DependenceMonitor.Estimation;

/// <summary>
/// Notices a pair that is monotone: always moving together, always oppositely, or with one side standing still. The
/// ranks of such a pair hold nothing but tie-breaking draws and the filters' noise.
/// </summary>
internal sealed class Lockstep
{
    private const int Memory = 1000;

    private (double X, double Y) _previous = (double.NaN, double.NaN);
    private int _sinceTogether = Memory;
    private int _sinceOpposite = Memory;

    /// <summary>Whether the pair has been monotone since the last <see cref="Forget"/>, or for a long time.</summary>
    public bool IsLocked => _sinceTogether == Memory || _sinceOpposite == Memory;

    /// <summary>Whether any observation has differed from the first.</summary>
    public bool HasMoved { get; private set; }

    public void Add(double x, double y)
    {
        var (stepX, stepY) = (Direction(x, _previous.X), Direction(y, _previous.Y));
        _sinceTogether = stepX * stepY > 0 ? 0 : Math.Min(_sinceTogether + 1, Memory);
        _sinceOpposite = stepX * stepY < 0 ? 0 : Math.Min(_sinceOpposite + 1, Memory);
        HasMoved |= stepX != 0 || stepY != 0;
        _previous = (x, y);
    }

    public void Forget() => (_sinceTogether, _sinceOpposite) = (Memory, Memory);

    public void Write(BinaryWriter writer)
    {
        writer.WriteValues([_previous.X, _previous.Y]);
        writer.WriteValues([_sinceTogether, _sinceOpposite]);
        writer.Write(HasMoved);
    }

    public void Read(BinaryReader reader)
    {
        _previous = (reader.ReadDouble(), reader.ReadDouble());
        (_sinceTogether, _sinceOpposite, HasMoved) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean());
    }

    private static int Direction(double value, double previous) =>
        (value > previous ? 1 : 0) - (value < previous ? 1 : 0);
}
