using System.Globalization;
using System.Text.RegularExpressions;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>Reads a number as people and spreadsheets write it, once its decimal mark is known.</summary>
internal static partial class NumberText
{
    private const int Longest = 400;
    private const string Dashes = "-–—−";
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = Words(
        "null|NA|N/A|NaN|#N/A|.|None|nil|NaT|<NA>|#NA|#N/A N/A|#NV|n.a.|ND|\\N|--|..");

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Currencies = Words(
        "USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|HKD|SGD|SEK|NOK|DKK|PLN|CZK|HUF|RON|RUB|TRY|INR|KRW|BRL|MXN|ZAR|"
        + "US$|C$|CA$|A$|AU$|NZ$|HK$|S$|R$|kr|kr.|Fr.|zł|Kč|Ft|Rs|Rs.|円|元");

    /// <summary>Words between bars, as a set that takes cells in any case.</summary>
    public static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words(string words) =>
        words.Split('|').ToHashSet(StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether the cell stands for no value, in whatever column it is.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => cell.IsEmpty
        || (cell[0] is '#' or 'E' && SpreadsheetError().IsMatch(cell))
        || (!char.IsAsciiDigit(cell[^1]) && (MissingWords.Contains(cell) || IsDash(cell)));

    /// <summary>Whether the cell stands for no value in a column of numbers. Elsewhere it may be a heading.</summary>
    public static bool IsGap(ReadOnlySpan<char> cell) =>
        IsMissing(cell) || (!char.IsAsciiDigit(cell[^1]) && !char.IsAsciiDigit(cell[0]) && GapWord().IsMatch(cell));

    /// <summary>Whether the cell is a number as programs write it, such as -12.5 or 7e-06. This reads none.</summary>
    public static bool IsBare(ReadOnlySpan<char> cell)
    {
        // With more digits, or a larger exponent, it might not be finite.
        var digits = cell is ['-', .. var unsigned] ? unsigned : cell;
        digits = digits is [.. var head, 'e' or 'E', '+' or '-', >= '0' and <= '9', >= '0' and <= '9'] ? head : digits;
        var points = 0;
        foreach (var letter in digits)
        {
            points += char.IsAsciiDigit(letter) ? 0 : letter == '.' ? 1 : 2;
        }

        return points < 2 && digits is [.., not '.'] && digits.Length < 100;
    }

    /// <summary>Whether the cell is a dash, with or without a currency sign.</summary>
    public static bool IsDash(ReadOnlySpan<char> cell) =>
        cell is [.., < '0' or > '9'] && cell.ContainsAny(Dashes) && !cell.ContainsAnyInRange('0', '9')
        && (TrimCurrency(ref cell) ? cell.Trim() : cell) is [var dash] && Dashes.Contains(dash);

    /// <summary>Whether a number or a dash has a currency sign or parentheses, as in a table of accounts.</summary>
    public static bool IsDressedAsMoney(ReadOnlySpan<char> cell) =>
        !(cell is [>= '-' and <= '9', ..] and [.., >= '0' and <= '9'])
        && !cell.Contains('%') && (cell is ['(', .., ')'] || TrimCurrency(ref cell));

    /// <summary>
    /// The finite number that the cell holds if its decimal mark is <paramref name="mark"/>; or null.
    /// </summary>
    public static double? Parse(ReadOnlySpan<char> cell, char mark)
    {
        if (PlainNumber.TryRead(cell, mark, out var plain))
        {
            return plain;
        }

        if ((mark == '.' || !cell.Contains('.'))
            && double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out plain))
        {
            return double.IsFinite(plain) ? plain : null;
        }

        if (cell.Length > Longest || !Undress(ref cell, out var negative, out var percent))
        {
            return null;
        }

        var exponent = 0;
        if (cell.IndexOfAny('e', 'E') is >= 0 and var at)
        {
            if (!short.TryParse(
                cell[(at + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var power))
            {
                return null;
            }

            exponent = power;
            cell = cell[..at];
            if (cell.Contains(mark == '.' ? ',' : '.'))
            {
                // Scientific notation has no thousands marks.
                return null;
            }
        }

        var point = cell.IndexOf(mark);
        var whole = point < 0 ? cell : cell[..point];
        var fraction = point < 0 ? [] : cell[(point + 1)..];
        if (!IsGrouped(whole) || fraction.ContainsAnyExceptInRange('0', '9'))
        {
            return null;
        }

        return Assemble(whole, fraction, exponent - (percent ? 2 : 0)) * (negative ? -1 : 1);
    }

    // Moving the exponent, where dividing by 100 would round twice, makes 1.1% exactly the number 0.011.
    private static double? Assemble(ReadOnlySpan<char> whole, ReadOnlySpan<char> fraction, int exponent)
    {
        Span<char> text = stackalloc char[whole.Length + fraction.Length + 16];
        var length = 0;
        foreach (var letter in whole)
        {
            text[length] = letter;
            length += char.IsAsciiDigit(letter) ? 1 : 0;
        }

        text[length..].TryWrite(CultureInfo.InvariantCulture, $".{fraction}e{exponent}", out var rest);
        return double.TryParse(text[..(length + rest)], Plain, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number) ? number : null;
    }

    /// <summary>Takes off one sign or pair of parentheses, and one currency or percent sign, in any order.</summary>
    private static bool Undress(ref ReadOnlySpan<char> cell, out bool negative, out bool percent)
    {
        var (signs, units) = (0, 0);
        (negative, percent) = (false, false);

        // A leading apostrophe is a spreadsheet's mark for a number kept as text.
        for (cell = cell.TrimStart('\''); !cell.IsEmpty; cell = cell.Trim())
        {
            if (cell is ['(', .., ')'] or ['-' or '−' or '–' or '+', ..] or [.., '-'])
            {
                (signs, negative) = (signs + 1, cell[0] != '+');
                cell = cell is ['(', .. var inner, ')']
                    ? inner
                    : cell[0] is '-' or '−' or '–' or '+' ? cell[1..] : cell[..^1];
            }
            else if (cell is ['%', ..] or [.., '%'])
            {
                (units, percent) = (units + 1, true);
                cell = cell[0] == '%' ? cell[1..] : cell[..^1];
            }
            else if (TrimCurrency(ref cell))
            {
                units++;
            }
            else
            {
                break;
            }
        }

        return signs <= 1 && units <= 1 && cell.ContainsAnyInRange('0', '9');
    }

    private static bool TrimCurrency(ref ReadOnlySpan<char> cell)
    {
        for (var length = Math.Min(3, cell.Length - 1); length > 0; length--)
        {
            if (IsCurrency(cell[..length]) is var leading && (leading || IsCurrency(cell[^length..])))
            {
                cell = leading ? cell[length..] : cell[..^length];
                return true;
            }
        }

        return false;
    }

    private static bool IsCurrency(ReadOnlySpan<char> text) => !text.ContainsAnyInRange('0', '9')
        && ((text is [var sign] && char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol)
            || Currencies.Contains(text));

    /// <summary>
    /// Whether this is digits, whole or in groups of three (or, as in India, of two before the last).
    /// </summary>
    private static bool IsGrouped(ReadOnlySpan<char> whole)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return true;
        }

        var separator = whole[first];
        if (first is 0 or > 3 || whole[0] == '0'
            || !(separator is ',' or '.' or '\'' or '’' || char.IsSeparator(separator)))
        {
            return false;
        }

        var rest = whole[(first + 1)..];
        var size = separator == ',' && first < 3 && rest.IndexOf(',') == 2 ? 2 : 3;
        foreach (var range in rest.Split(separator))
        {
            var group = rest[range];
            if (group.Length != (range.End.Value == rest.Length ? 3 : size) || group.ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return true;
    }

    // Errors end in ! or ? in every language. ##### is not one: it hides a number too wide for its column.
    [GeneratedRegex(@"^(#[\p{Lu}¡¿][\p{Lu}/0_.]+[!?]|#N/[ADB]\b.*|#ERROR|#GETTING_DATA|Err:[0-9]{3})$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(
        """
        ^[(\[]?( [-.:*?/_…]+ | :\s\p{L}{1,3} | (?<=[(\[])\p{L}{1,2} | n[./\s]?[acdemrsv]\.? | k\.\s?a\.? | tb[acd]
               | (not|no)\s\p{L}+(\s\p{L}+)? | ([\p{L}'\s]+\s)?(holiday|closed) | feiertag | férié
               | weekend | good\sfriday | christmas | thanksgiving | [\p{L}'.\s]+\sday
               | missing(\s\p{L}+)? | unavailable | unknown | undefined | blank | empty | null | withheld | suppressed
               | confidential | suspended | halted
        )[)\]]?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex GapWord();
}
