using System.Globalization;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace DependenceMonitor.Streaming;

/// <summary>Tells whether a row repeats the values of an earlier one of the same time.</summary>
internal sealed class RepeatedRows(Transform transform)
{
    private const int MostRemembered = 4096;
    private const int MostNamed = 1_000_000;

    // Two claims of 5,000 on one day are normal. Two of 5,186.44 with the same expense are not.
    private const int FewestTellingDigits = 7;

    private DateTimeOffset? _time;
    private ulong? _first;
    private HashSet<ulong>? _others;

    /// <summary>Takes a row, with a hash of its name if it has one, and says whether it is a repeat.</summary>
    public bool Add(DateTimeOffset? time, ReadOnlySpan<double> values, ulong name = 0)
    {
        // Prices without times come back to where they were.
        var isPrice = transform != Transform.None;
        if (time is null && isPrice)
        {
            return false;
        }

        var hash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values), isPrice ? 0 : (long)name);
        if (_first is null || time != _time || _others?.Count >= (name == 0 ? MostRemembered : MostNamed))
        {
            (_time, _first, _others) = (time, hash, time == _time ? _others : null);
            _others?.Clear();
            return false;
        }

        return (hash == _first || !(_others ??= []).Add(hash)) && (isPrice || name != 0 || IsTelling(values));
    }

    // One long number is not enough: an amount that was converted or indexed has many digits, however round it was.
    private static bool IsTelling(ReadOnlySpan<double> values) => values.ToArray().Where(double.IsNormal).Distinct()
        .Sum(value => Math.Min(Digits(value), FewestTellingDigits - 1)) >= FewestTellingDigits;

    private static int Digits(double value) =>
        Math.Abs(value).ToString("E14", CultureInfo.InvariantCulture)[..16].TrimEnd('0').Length - 1;
}
