using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>Tries every <see cref="TimeFormat"/> on every cell of a column, and then takes one for them all.</summary>
internal sealed class TimeSurvey
{
    // Serials from 1927 to 2119. Counters start lower, and a column with any such number is taken for one.
    private const decimal FirstSerial = 10_000;
    private const decimal LastSerial = 80_000;

    private static readonly long Year1980 = new DateTime(1980, 1, 1).Ticks;

    private readonly Trial[] _trials = [.. Enum.GetValues<TimeFormat>().Select(format => new Trial(format))];
    private readonly Tally _onlyDayFirst = new();
    private readonly Tally _onlyMonthFirst = new();
    private readonly Tally _ambiguous = new();
    private (long? Ticks, int Month) _lastMonth;
    private long _sameMonths;
    private TimeText _last;

    /// <summary>The cells that were tried.</summary>
    public Tally Cells { get; } = new();

    public bool HasShortYears { get; private set; }

    /// <summary>The format that most cells look like; null if none fits any.</summary>
    public Trial? Best
    {
        get
        {
            var best = _trials.Where(trial => trial.Format is < TimeFormat.Epoch and not TimeFormat.YearFirst)
                .MaxBy(trial => trial.Typical)!;
            best = this[TimeFormat.Epoch] is var mixed && mixed.Typical > best.Typical && !best.NearsEpoch
                && best.Format >= TimeFormat.EpochSeconds ? mixed : best;
            var counter = this[TimeFormat.Counter];
            var fits = best.Format is TimeFormat.Excel ? best.Typical >= counter.Read : 2 * best.Typical > counter.Read;
            return fits && best.Typical > 0 ? best : counter.Read > 0 ? counter : null;
        }
    }

    /// <summary>
    /// The reading in which dates such as 2/1/2000 are the firsts of months, if the other would give the first days of
    /// January of year after year.
    /// </summary>
    public Trial? FirstsOfMonths => _ambiguous.Count < 12 ? null
        : Array.Find([this[TimeFormat.DayFirst], this[TimeFormat.MonthFirst]], trial =>
            !trial.HasLaterDays && trial.Span > 365 * TimeSpan.TicksPerDay && trial.Read == Cells.Count);

    public Trial this[TimeFormat format] => _trials[(int)format];

    /// <summary>Whether a number has the size that the format's numbers usually have. Any text is typical.</summary>
    public static bool IsTypical(in TimeText text, TimeFormat format) => text.Number is not { } number || format switch
    {
        TimeFormat.Excel => number is >= FirstSerial and <= LastSerial,
        >= TimeFormat.EpochSeconds and <= TimeFormat.EpochNanoseconds =>
            EpochTime.UnitOf(Math.Abs(number)) == EpochUnit.Seconds + (format - TimeFormat.EpochSeconds),
        _ => true,
    };

    public void Add(long line, ReadOnlySpan<char> cell, in TimeText text)
    {
        Cells.Add(line, cell);
        HasShortYears |= text.HasShortYear;
        if (text.Certain is not null)
        {
            if (text.IsShortMonth)
            {
                var month = new DateTime(text.Certain.Value).Month;
                _sameMonths += text.Certain == _lastMonth.Ticks ? 0 : month == _lastMonth.Month ? 1 : -1;
                _lastMonth = (text.Certain, month);
            }

            this[TimeFormat.Iso].Add(text, isRepeat: false);
            _last = text;
            return;
        }

        var (dayFirst, monthFirst) = (text.In(TimeFormat.DayFirst), text.In(TimeFormat.MonthFirst));
        if (dayFirst != monthFirst)
        {
            (monthFirst is null ? _onlyDayFirst : dayFirst is null ? _onlyMonthFirst : _ambiguous).Add(line, cell);
        }

        var isRepeat = text == _last;
        foreach (var trial in _trials)
        {
            trial.Add(text, isRepeat);
        }

        _last = text;
    }

    /// <summary>The column's format, or else why it cannot be told and which flag settles it.</summary>
    public (Trial? Trial, string? Doubt) Decide()
    {
        const string Cure = "Pass --date-format day-first or --date-format month-first.";
        var yearFirst = this[TimeFormat.YearFirst];
        if (_sameMonths > 0 && !this[TimeFormat.Iso].IsMonotonic)
        {
            return (null, $"dates such as {TerminalText.Quote(Cells.Text)} have no year. Export them with it, or pass "
                + "--time none if the oldest row is first.");
        }

        if (Best is not { Format: TimeFormat.DayFirst or TimeFormat.MonthFirst } best)
        {
            return (Best ?? (yearFirst.Read > 0 ? yearFirst : null), null);
        }

        // Any 19/05/23 is also the 23rd of May 2019, so a count of cells cannot settle where the year stands. But read
        // from the wrong end, a few months of days become decades in disorder.
        if (yearFirst.Read >= best.Read && yearFirst.Span < best.Span && (yearFirst.IsMonotonic || !best.IsMonotonic))
        {
            return yearFirst.IsMonotonic && !best.IsMonotonic ? (yearFirst, null) : (null,
                $"{TerminalText.Quote(Cells.Text)} could start or end with its year. Pass --date-format year-first, "
                + "day-first or month-first.");
        }

        if (Tally.Conflict(_onlyDayFirst, "is day-first", _onlyMonthFirst, "month-first") is { } conflict)
        {
            return (null, $"{conflict}. Write all dates in one way.");
        }

        return FirstsOfMonths is { } monthly ? (monthly, null)
            : _onlyDayFirst.Count + _onlyMonthFirst.Count == 0 && _ambiguous.Count > 0
            ? (null, $"every date, such as {TerminalText.Quote(_ambiguous.Text)} on line {_ambiguous.Line}, could be "
                + $"day-first or month-first. {Cure}")
            : (best, null);
    }

    /// <summary>How the column fares in one format.</summary>
    internal sealed class Trial(TimeFormat format)
    {
        private long _previous;
        private long _earliestTypical = long.MaxValue;
        private (long Read, long Typical) _counted;
        private bool _rises;
        private bool _falls;

        public TimeFormat Format { get; } = format;

        /// <summary>The cells that can be read in this format.</summary>
        public long Read { get; private set; }

        /// <summary>Those of them that also look like it.</summary>
        public long Typical { get; private set; }

        public long Earliest { get; private set; } = long.MaxValue;

        public long Latest { get; private set; } = long.MinValue;

        public long Span => Latest - Earliest;

        public bool HasClocks { get; private set; }

        /// <summary>Whether any date is not the first of its month.</summary>
        public bool HasLaterDays { get; private set; }

        public bool IsAscending => !_falls;

        public bool IsMonotonic => !(_rises && _falls);

        /// <summary>
        /// Whether the column's history reaches so near 1970 that small epoch counts belong to it. In any other column
        /// they are counts in another unit.
        /// </summary>
        public bool NearsEpoch => _earliestTypical < Year1980;

        /// <summary>Takes a cell. One that repeats the last only counts as that did.</summary>
        public void Add(in TimeText text, bool isRepeat)
        {
            if (isRepeat)
            {
                (Read, Typical) = (Read + _counted.Read, Typical + _counted.Typical);
                return;
            }

            var (read, typical) = (Read, Typical);
            Try(text);
            _counted = (Read - read, Typical - typical);
        }

        private void Try(in TimeText text)
        {
            if (text.In(Format) is not { } ticks)
            {
                return;
            }

            HasClocks |= ticks % TimeSpan.TicksPerDay != 0;
            HasLaterDays = HasLaterDays || Format == TimeFormat.Counter || new DateTime(ticks).Day > 1;
            _rises |= Read > 0 && ticks > _previous;
            _falls |= Read > 0 && ticks < _previous;
            (Read, _previous, Earliest, Latest) = (Read + 1, ticks, Math.Min(Earliest, ticks), Math.Max(Latest, ticks));
            if (IsTypical(text, Format))
            {
                (Typical, _earliestTypical) = (Typical + 1, Math.Min(_earliestTypical, ticks));
            }
        }
    }
}
