using System.Numerics;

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

    private readonly HeldRows _table;
    private readonly int _columns;
    private readonly double[] _units;
    private readonly int _rows;
    private readonly int _signed;

    // The sums of the first 0, 1, 2... rows of data, and the counts of rows at which groups started.
    private readonly double[] _sums;
    private readonly List<int> _starts = [];

    private Totals(HeldRows rows)
    {
        (_table, _rows, _columns) = (rows, rows.Count, Math.Min(MostColumns, rows.Width));
        _units = new double[_columns];
        for (var column = 0; column < _columns; column++)
        {
            _units[column] = StepOf([.. rows.Take(LongestSearch)], column);
        }

        for (var row = 0; row < _rows; row++)
        {
            _signed += HasSign(row) ? 1 : 0;
        }

        _sums = new double[(_rows + 1) * _columns];
    }

    private int Count { get; set; }

    /// <summary>Takes the totals out of the rows, and counts them.</summary>
    public static void Remove(HeldRows rows, Tally found)
    {
        if (rows is not { Width: > 0, Count: > 2 })
        {
            return;
        }

        // A grand total below only adds up once the subtotals that head their groups are gone.
        var totals = new Totals(rows);
        totals.Scan(found, upwards: false);
        _ = totals.Scan(found, upwards: true) && totals.Scan(found, upwards: false);
    }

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

    private bool HasSign(int row) => _table.SignAt(row) is not (TotalSign.None or TotalSign.Series);

    private bool Scan(Tally found, bool upwards)
    {
        Count = 0;
        _starts.Clear();
        _starts.Add(0);
        HashSet<int> totals = [];
        for (var passed = 0; passed < _table.Count; passed++)
        {
            var row = upwards ? _table.Count - 1 - passed : passed;
            if (_table.SignAt(row) != TotalSign.Series && IsTotal(row))
            {
                found.Add(_table[row].Line);
                totals.Add(row);
                _starts.Add(Count);
                continue;
            }

            var values = _table.ValuesAt(row);
            for (int column = 0, at = ++Count * _columns; column < _columns; column++, at++)
            {
                _sums[at] = _sums[at - _columns] + (double.IsNaN(values[column]) ? 0 : values[column]);
            }
        }

        if (totals.Count > 0)
        {
            _table.Remove(totals);
        }

        return totals.Count > 0;
    }

    private bool IsTotal(int row)
    {
        // It is that of its group; or of all; or the first subtotal, after a total of all in the first row.
        var isCommon = !HasSign(row) || (_table.SignAt(row) == TotalSign.Blank && _signed > MostSearched);
        return isCommon && _starts[^1] < Count
            ? SumsFrom(_starts[^1], row, 1) || SumsFrom(_starts.Count > 1 ? 0 : 1, row, 2)
            : ClosesAnyGroup(row);
    }

    // It may close several groups at once, or one that follows rows without a total of their own.
    private bool ClosesAnyGroup(int row)
    {
        var starts = _starts.TakeLast(LongestSearch).Reverse().Append(0).Where(start => start < Count).Distinct()
            .Concat(Enumerable.Range(1, HasSign(row) ? Math.Min(Count, LongestSearch) : 0).Select(n => Count - n));
        return starts.Where((start, tried) => SumsFrom(start, row, tried + 1)).Any();
    }

    private bool SumsFrom(int start, int row, int tries)
    {
        var (count, sign) = (Count - start, _table.SignAt(row));
        var isNamed = sign is TotalSign.Label or TotalSign.Nameless;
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
                && mean * tries * _signed < RiskWithSign && (sign == TotalSign.Label || tries <= _starts.Count));
    }

    /// <summary>Whether all a row's values agree with the sums, and the chance that those which do are luck.</summary>
    private (bool All, double Chance) Compare(int row, int start, int divisor)
    {
        var (all, chance) = (true, 1.0);
        for (var column = 0; column < _columns; column++)
        {
            var (value, whole) = (_table.ValuesAt(row)[column], _sums[(Count * _columns) + column]);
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
