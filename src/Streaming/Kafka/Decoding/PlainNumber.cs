using System.Numerics;

namespace DependenceMonitor.Streaming;

/// <summary>Reads the commonest numbers, such as -12.5, faster than <c>double.TryParse</c>.</summary>
internal static class PlainNumber
{
    // So many digits and their power of ten are exact, so their quotient is the same nearest double.
    private const int Longest = 15;

    /// <summary>Reads characters or UTF-8 bytes. Text that it refuses may still be a number in another form.</summary>
    public static bool TryRead<T>(ReadOnlySpan<T> text, char mark, out double number)
        where T : IBinaryInteger<T>
    {
        var first = text.Length > 0 && int.CreateTruncating(text[0]) == '-' ? 1 : 0;
        var (whole, unit, step, letter) = (0L, 1L, 1, 0);
        number = 0;
        foreach (var each in text.Length - first <= Longest ? text[first..] : [])
        {
            letter = int.CreateTruncating(each);
            if (letter is >= '0' and <= '9')
            {
                (whole, unit) = ((10 * whole) + (letter - '0'), unit * step);
            }
            else if (letter == mark && step == 1)
            {
                step = 10;
            }
            else
            {
                return false;
            }
        }

        number = (1.0 - (2 * first)) * whole / unit;
        return letter is >= '0' and <= '9';
    }
}
