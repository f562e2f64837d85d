namespace DependenceMonitor.Estimation;

/// <summary>
/// Counts how long a pair has been monotone: always moving together, always oppositely, or with one side standing
/// still. The ranks of such a pair hold nothing but tie-breaking draws and the filters' noise.
/// </summary>
internal sealed class Lockstep
{
    public const int Longest = 1000;

    private (double X, double Y) _previous = (double.NaN, double.NaN);
    private int _sinceTogether = Longest;
    private int _sinceOpposite = Longest;

    public int Length => Math.Max(_sinceTogether, _sinceOpposite);

    public void Add(double x, double y)
    {
        var agreement = Direction(x, _previous.X) * Direction(y, _previous.Y);
        _sinceTogether = agreement > 0 ? 0 : Math.Min(_sinceTogether + 1, Longest);
        _sinceOpposite = agreement < 0 ? 0 : Math.Min(_sinceOpposite + 1, Longest);
        _previous = (x, y);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteValues([_previous.X, _previous.Y]);
        writer.WriteValues([_sinceTogether, _sinceOpposite]);
    }

    public void Read(BinaryReader reader)
    {
        _previous = (reader.ReadDouble(), reader.ReadDouble());
        (_sinceTogether, _sinceOpposite) = (reader.ReadInt32(), reader.ReadInt32());
    }

    private static int Direction(double value, double previous) => (value > previous ? 1 : 0) - (value < previous ? 1 : 0);
}
