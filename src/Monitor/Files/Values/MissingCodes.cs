namespace DependenceMonitor.Cli;

/// <summary>
/// Watches a column for numbers that look like codes for a missing value: a run of nines that lies far from the other
/// values or keeps coming back, or the one negative number among them.
/// </summary>
internal sealed class MissingCodes
{
    private const int Often = 3;
    private const double UsualShare = 0.005;

    private readonly Dictionary<double, Tally> _suspects = [];
    private (double Least, double Most) _range = (double.PositiveInfinity, double.NegativeInfinity);
    private double? _negative;
    private long _count;

    /// <summary>The likely codes, with where they stand.</summary>
    public IEnumerable<KeyValuePair<double, Tally>> Found =>
        _suspects.Where(suspect => IsCode(suspect.Key, suspect.Value.Count));

    public bool HasFound => _suspects.Count > 0 && Found.Any();

    public void Add(long line, double value)
    {
        _count++;
        if (IsNines(value) || (value < 0 && (_negative ??= value) == value))
        {
            (_suspects.TryGetValue(value, out var rows) ? rows : _suspects[value] = new Tally()).Add(line);
        }
        else if (!double.IsNaN(value))
        {
            _range = (Math.Min(_range.Least, value), Math.Max(_range.Most, value));
        }
    }

    // From two to ten nines, with the point anywhere among them.
    private static bool IsNines(double value)
    {
        var (size, above) = (Math.Abs(value), 1.0);
        while (above <= size && above <= 1e10)
        {
            above *= 10;
        }

        for (var whole = Math.Max(100, above); whole <= 1e10 && size >= 0.98 * above; whole *= 10)
        {
            if (size == (whole - 1) / (whole / above))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsCode(double value, long times)
    {
        var (isNines, width) = (IsNines(value), _range.Most - _range.Least);
        var isOnlyNegative = value < 0 && _range.Least >= 0;
        var isFar = value < _range.Least - (width / 2) || value > _range.Most + (width / 2);
        var recurs = times >= Often && times > UsualShare * _count && Math.Min(Math.Abs(value), width) >= 999;
        return _count >= 10 && width > 0 && (isNines
            ? isFar || isOnlyNegative || recurs
            : times >= Often && double.IsInteger(value) && ((isOnlyNegative && width > 20) || isFar));
    }
}
