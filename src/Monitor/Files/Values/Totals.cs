using System.Numerics;
using System.Runtime.InteropServices;

namespace DependenceMonitor.Cli;

/// <summary>
/// Finds the rows that are the sums, or the means, of the rows above or below them. The less a row's other cells say
/// for its being a total, the more digits must agree, so that no row of data is taken for one by chance.
/// </summary>
internal sealed class Totals
{
    private const int MostColumns = 4;
    private const int LongestSearch = 200;
    private const int MostSearched = 1000;

    // The chance of one false total in a table that is accepted, for rows with a sign of it and for those without.
    private const double RiskWithSign = 0.01;
    private const double RiskWithout = 0.0001;

    private readonly int _columns;
    private readonly double[] _units;
    private readonly int _rows;
    private readonly int _signed;

    // The sums of the first 0, 1, 2... rows of data, and the counts of rows at which groups started.
    private readonly double[] _sums;
    private readonly List<int> _starts = [];

    private Totals(List<ParsedRow> rows)
    {
        _columns = Math.Min(MostColumns, rows[0].Values.Length);
        _units = new double[_columns];
        for (var column = 0; column < _columns; column++)
        {
            _units[column] = StepOf(rows.GetRange(0, Math.Min(rows.Count, LongestSearch)), column);
        }

        (_rows, _signed) = (rows.Count, rows.Count(HasSign));
        _sums = new double[(_rows + 1) * _columns];
    }

    private int Count { get; set; }

    /// <summary>Takes the totals out of the rows, and counts them.</summary>
    public static void Remove(List<ParsedRow> rows, Tally found)
    {
        if (rows is not [{ Values.Length: > 0 }, _, _, ..])
        {
            return;
        }

        // A grand total below only adds up once the subtotals that head their groups are gone.
        var totals = new Totals(rows);
        totals.Scan(rows, found, upwards: false);
        _ = totals.Scan(rows, found, upwards: true) && totals.Scan(rows, found, upwards: false);
    }

    private static bool HasSign(ParsedRow row) => row.Sign is not (TotalSign.None or TotalSign.Series);

    /// <summary>The place of a number's last digit that is not zero.</summary>
    private static double UnitOf(double value)
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))));
        for (var digits = 1; digits < 10 && Math.Abs((value / unit) - Math.Round(value / unit)) > 1e-6; digits++)
        {
            unit /= 10;
        }

        return unit;
    }

    /// <summary>The largest number of which a column has multiples, such as 0.01, or 500 for round claims.</summary>
    private static double StepOf(List<ParsedRow> rows, int column)
    {
        rows.RemoveAll(row => !double.IsNormal(row.Values[column]));
        var (unit, divisor) = (double.MaxValue, BigInteger.Zero);
        rows.ForEach(row => unit = Math.Min(unit, UnitOf(row.Values[column])));
        rows.ForEach(row => divisor = BigInteger.GreatestCommonDivisor(
            divisor, new BigInteger(Math.Round(Math.Min(Math.Abs(row.Values[column] / unit), 1e18)))));
        return unit * (double)divisor;
    }

    private bool Scan(List<ParsedRow> rows, Tally found, bool upwards)
    {
        Count = 0;
        _starts.Clear();
        _starts.Add(0);
        HashSet<int> totals = [];
        for (var passed = 0; passed < rows.Count; passed++)
        {
            var place = upwards ? rows.Count - 1 - passed : passed;
            ref readonly var row = ref CollectionsMarshal.AsSpan(rows)[place];
            if (row.Sign != TotalSign.Series && IsTotal(row))
            {
                found.Add(row.Line);
                totals.Add(place);
                _starts.Add(Count);
                continue;
            }

            for (int column = 0, at = ++Count * _columns; column < _columns; column++, at++)
            {
                _sums[at] = _sums[at - _columns] + (double.IsNaN(row.Values[column]) ? 0 : row.Values[column]);
            }
        }

        var next = 0;
        return totals.Count > 0 && rows.RemoveAll(_ => totals.Contains(next++)) > 0;
    }

    private bool IsTotal(in ParsedRow row)
    {
        // It is that of its group; or of all; or the first subtotal, after a total of all in the first row.
        var isCommon = !HasSign(row) || (row.Sign == TotalSign.Blank && _signed > MostSearched);
        return isCommon && _starts[^1] < Count
            ? SumsFrom(_starts[^1], row, 1) || SumsFrom(_starts.Count > 1 ? 0 : 1, row, 2)
            : ClosesAnyGroup(row);
    }

    // It may close several groups at once, or one that follows rows without a total of their own.
    private bool ClosesAnyGroup(ParsedRow row)
    {
        var starts = _starts.TakeLast(LongestSearch).Reverse().Append(0).Where(start => start < Count).Distinct()
            .Concat(Enumerable.Range(1, HasSign(row) ? Math.Min(Count, LongestSearch) : 0).Select(n => Count - n));
        return starts.Where((start, tried) => SumsFrom(start, row, tried + 1)).Any();
    }

    private bool SumsFrom(int start, in ParsedRow row, int tries)
    {
        var (count, isNamed) = (Count - start, row.Sign is TotalSign.Label or TotalSign.Nameless);
        if (count < 1)
        {
            return false;
        }

        var (all, chance) = Compare(row, start, divisor: 1);
        if (!HasSign(row))
        {
            return all && count > (_starts.Count > 1 ? 1 : 2) && chance * tries * _rows < RiskWithout;
        }

        // A total may hold a ratio beside its sums, but an empty cell alone is too weak a sign to excuse that.
        var risk = all || isNamed ? RiskWithSign : RiskWithout;
        return (chance * tries * _signed < risk && (count > 1 || isNamed || _starts.Count > 1))
            || (isNamed && count > 2 && Compare(row, start, count) is (true, var mean)
                && mean * tries * _signed < RiskWithSign && (row.Sign == TotalSign.Label || tries <= _starts.Count));
    }

    /// <summary>Whether all a row's values agree with the sums, and the chance that those which do are luck.</summary>
    private (bool All, double Chance) Compare(in ParsedRow row, int start, int divisor)
    {
        var (all, chance) = (true, 1.0);
        for (var column = 0; column < _columns; column++)
        {
            var (value, whole) = (row.Values[column], _sums[(Count * _columns) + column]);
            var error = Math.Abs(((whole - _sums[(start * _columns) + column]) / divisor) - value);

            // Each term may have been rounded for display, apart from the total.
            var rounding = Math.Min(1, _units[column]) * Math.Sqrt((Count - start) / divisor);
            if (error > rounding + (1e-12 * Math.Abs(whole)))
            {
                all = false;
            }
            else if (double.IsNormal(value))
            {
                var width = Math.Max(2 * error, Math.Max(_units[column], UnitOf(value)));
                chance *= Math.Min(1, width / Math.Abs(value));
            }
        }

        return (all, chance);
    }
}
