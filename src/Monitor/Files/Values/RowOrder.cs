using DependenceMonitor.Streaming;
using static DependenceMonitor.Cli.TerminalText;

namespace DependenceMonitor.Cli;

/// <summary>
/// Puts a table's rows in time order. Where the times alone do not tell, the file's own order does: for rows of one
/// time, for the hour when clocks go back, and for the century of two-digit years.
/// </summary>
internal sealed class RowOrder(string file, TimeColumn time, InputRequest request, Action<string> note)
{
    private const long Hour = TimeSpan.TicksPerHour;
    private const long HalfCentury = 50 * 365 * TimeSpan.TicksPerDay;

    private readonly Dictionary<string, LocalClock> _clocks = [];
    private readonly Tally _again = new();
    private readonly Tally _skipped = new();
    private bool _isOrderly = true;

    /// <summary>Only a table that is in memory already, or in disorder, is sorted.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="held">How many are in memory, if they are.</param>
    public IEnumerable<DataRow> Sort(IEnumerable<ParsedRow> rows, int? held)
    {
        var placed = Place(time.IsAscending ? rows : OldestFirst(rows));
        return time.IsAscending && held is null && !time.MovesDates ? placed : Sorted(placed, held ?? 0);
    }

    private static IEnumerable<DataRow> Sorted(IEnumerable<DataRow> rows, int expected)
    {
        var (all, isInOrder) = (new List<DataRow>(expected), true);
        foreach (var row in rows)
        {
            isInOrder &= all.Count == 0 || all[^1].Order <= row.Order;
            all.Add(row);
        }

        foreach (var row in isInOrder ? all.AsEnumerable() : all.OrderBy(row => row.Order))
        {
            yield return row;
        }
    }

    /// <summary>The ticks from each row to the next of its series.</summary>
    private static List<long> Steps(List<ParsedRow> rows)
    {
        var (last, steps) = (new Dictionary<string, long>(), new List<long>(rows.Count));
        foreach (var row in rows)
        {
            if (last.TryGetValue(row.Id ?? "", out var before))
            {
                steps.Add(row.Stamp!.Value.Ticks - before);
            }

            last[row.Id ?? ""] = row.Stamp!.Value.Ticks;
        }

        return steps;
    }

    private IEnumerable<ParsedRow> OldestFirst(IEnumerable<ParsedRow> source)
    {
        var rows = source.ToList();
        var steps = Steps(rows);
        var (rises, falls) = (steps.Count(step => step > 0), steps.Count(step => step < 0));
        if (falls > 4 * rises)
        {
            rows.Reverse();
            if (steps.Contains(0))
            {
                note($"{file} has its newest row first, so rows of one time are taken from the bottom up.");
            }
        }

        _isOrderly = Math.Max(rises, falls) > 4 * Math.Min(rises, falls);
        if (time.HasShortYears && _isOrderly)
        {
            SetCenturies(rows);
        }

        foreach (var row in rows)
        {
            yield return row;
        }
    }

    // Each series ends between 1950 and 2049, and is followed back from there.
    private void SetCenturies(List<ParsedRow> rows)
    {
        var (next, moved) = (new Dictionary<string, long>(), new List<ParsedRow>(rows));
        for (var index = rows.Count - 1; index >= 0; index--)
        {
            var (stamp, id) = (rows[index].Stamp!.Value, rows[index].Id ?? "");
            var later = next.GetValueOrDefault(id, stamp.Ticks);
            while (stamp.Ticks - later > HalfCentury && stamp.Ticks > 3 * HalfCentury)
            {
                stamp = stamp with { Ticks = new DateTime(stamp.Ticks).AddYears(-100).Ticks };
            }

            (next[id], moved[index]) = (stamp.Ticks, rows[index] with { Stamp = stamp });
        }

        if (!moved.SequenceEqual(rows) && Steps(moved).TrueForAll(step => Math.Abs(step) < HalfCentury / 2))
        {
            rows.Clear();
            rows.AddRange(moved);
            note($"{file}: by the order of the rows, its two-digit years start in "
                + $"{new DateTime(rows.Min(row => row.Stamp!.Value.Ticks)).Year}.");
        }
    }

    private IEnumerable<DataRow> Place(IEnumerable<ParsedRow> rows)
    {
        // Alignment needs times that never go back.
        var isAligned = request.OneValue || request.KeepGaps;
        foreach (var row in rows)
        {
            var (order, ticks) = time.HasDates ? Place(row, row.Stamp!.Value) : (row.Stamp!.Value.Ticks, 0);
            DateTimeOffset? moment = time.HasDates ? new(isAligned ? order : ticks, TimeSpan.Zero) : null;
            yield return new DataRow(row.Line, order, moment, row.Id, row.Values) { Name = row.Name };
        }

        if (_again.Count > 0)
        {
            var what = $"{file} line {_again.Line}: the clocks go back, and the hour that comes twice is";
            note(isAligned
                ? $"Warning: {what} merged with its first pass. Pass --time-zone to keep both."
                : $"{what} kept in file order.");
        }

        if (_skipped.Count > 0)
        {
            note($"Warning: {file} has {Count(_skipped.Count, "time")} that the clocks of {time.Zone!.Id} skip "
                + $"({_skipped.Lines}). Check --time-zone.");
        }
    }

    private (long Order, long Ticks) Place(ParsedRow row, Stamp stamp)
    {
        if (time.GoesByDate(row.Id))
        {
            var date = Math.Max(0, stamp.Written - (stamp.Written % TimeSpan.TicksPerDay));
            var start = request.Alignment.DayZone?.ToUtc(date) ?? date;
            return (start, start);
        }

        if (stamp.Offset is not null || (time.IsDaily && !request.MatchesByTime))
        {
            return (stamp.Ticks, stamp.Ticks);
        }

        var clock = _clocks.TryGetValue(row.Id ?? "", out var known) ? known : _clocks[row.Id ?? ""] = new LocalClock();
        var isAgain = !time.IsDaily && clock.ComesAgain(stamp.Ticks) && _isOrderly;
        if (time.Zone is { } zone)
        {
            var utc = zone.ToUtc(stamp.Ticks, isAgain);
            if (zone.ToClock(utc) != stamp.Ticks && stamp.Ticks % TimeSpan.TicksPerDay != 0)
            {
                _skipped.Add(row.Line);
            }

            return (utc, utc);
        }

        if (!isAgain || !MayGoBack(new DateTime(clock.HourEnd - Hour)))
        {
            return (stamp.Ticks, stamp.Ticks);
        }

        // The second pass is ordered, a tick for each second, after the first and before the next hour.
        _again.Add(row.Line);
        var seconds = (stamp.Ticks - clock.HourEnd + Hour) / TimeSpan.TicksPerSecond;
        return (Math.Max(clock.HourEnd - 3601, clock.Peak) + 1 + seconds, stamp.Ticks);
    }

    // Everywhere, clocks go back in a weekend's night in spring or autumn.
    private static bool MayGoBack(DateTime hour) => hour is
    {
        Hour: <= 3 or 23, DayOfWeek: DayOfWeek.Saturday or DayOfWeek.Sunday, Month: (>= 2 and <= 4) or (>= 9 and <= 11),
    };

    /// <summary>Follows the written times of one series, to tell when it passes through an hour again.</summary>
    private sealed class LocalClock
    {
        private long _last;
        private long _step = Hour;

        /// <summary>The end of the hour that came twice.</summary>
        public long HourEnd { get; private set; }

        /// <summary>The last time of its first pass.</summary>
        public long Peak { get; private set; }

        public bool ComesAgain(long ticks)
        {
            var (step, hourEnd) = (ticks - _last, ticks - (ticks % Hour) + Hour);
            if (hourEnd != HourEnd && _last <= hourEnd && (step < 0 || (step == 0 && _step >= Hour / 4)))
            {
                (HourEnd, Peak) = (hourEnd, _last);
            }
            else if (hourEnd < HourEnd)
            {
                (HourEnd, Peak) = (0, 0);
            }

            (_last, _step) = (ticks, step);
            return ticks >= HourEnd - Hour && (ticks < HourEnd || ticks <= Peak);
        }
    }
}
