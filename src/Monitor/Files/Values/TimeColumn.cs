using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>The columns that give a table's times: first surveyed, then read.</summary>
internal sealed partial class TimeColumn
{
    private readonly TimeSurvey _survey = new();
    private readonly Dictionary<string, DailyBars> _bars = [];
    private readonly IReadOnlyList<Column> _date;
    private readonly TimeFormat? _given;
    private readonly string? _pattern;
    private readonly ArrayBufferWriter<char> _lastCell = new();
    private TimeText _lastText;
    private long? _lastTicks;
    private TimeSurvey.Trial _chosen;

    /// <param name="date">The column of dates or times; or those of the year, the month and perhaps the day.</param>
    /// <param name="format">The value of <c>--date-format</c>: a format's name or a .NET pattern.</param>
    public TimeColumn(IReadOnlyList<Column> date, string? format)
    {
        _date = date;
        _chosen = _survey[TimeFormat.Iso];
        if (format is null)
        {
            return;
        }

        var formats = Enum.GetValues<TimeFormat>();
        _given = formats.FirstOrDefault(known => known.Name() == format, TimeFormat.Iso);
        _pattern = _given.Value.Name() == format ? null : format;

        // A pattern without a year would take it from the machine's clock.
        if (_pattern is not null && !_pattern.Contains("yy", StringComparison.Ordinal))
        {
            throw new UsageException(
                $"--date-format cannot be {TerminalText.Quote(format)}. Use one of: "
                + $"{string.Join(", ", formats.Select(known => known.Name()))}; or a pattern with a year, such "
                + "as yyMMdd.");
        }
    }

    public Column Column => _date[0];

    /// <summary>The column of times of day that goes with the dates.</summary>
    public Column? Clock { get; init; }

    /// <summary>The column that numbers the hours of the dates.</summary>
    public HourColumn? Hours { get; init; }

    /// <summary>The zone of times without an offset, if the user named it.</summary>
    public TimeZoneInfo? Zone { get; init; }

    /// <summary>Whether times are ranges such as 00:00-01:00, whose ends would pass for offsets.</summary>
    public bool HasRanges { get; init; }

    /// <summary>Whether the column holds dates, rather than numbers that only give an order.</summary>
    public bool HasDates => _chosen.Format != TimeFormat.Counter;

    public bool IsAscending => _chosen.IsAscending && Hours is null;

    public bool IsDaily => HasDates && Hours is null && !_chosen.HasClocks;

    public bool HasShortYears => _survey.HasShortYears;

    /// <summary>Whether any time has an offset from UTC other than zero; null if none has an offset at all.</summary>
    public bool? HasLocalOffsets { get; private set; }

    /// <summary>How the times of each series are written, once <see cref="Describe"/> has seen them.</summary>
    public IReadOnlyCollection<DailyBars> Bars => _bars.Values;

    /// <summary>Whether some series goes by the dates as written, which may not be in the order of the times.</summary>
    public bool MovesDates => HasLocalOffsets == true && Bars.Any(bars => bars.GoesByDate);

    /// <summary>The cells that are not missing.</summary>
    public long Count => _survey.Cells.Count;

    /// <summary>Whether every cell of the survey is sure to be read.</summary>
    public bool AllRead => _chosen.Typical == Count && Hours is null;

    /// <summary>What a cell must be, to end a sentence with.</summary>
    public string Expected => _pattern is not null ? $"a time in the pattern {TerminalText.Quote(_pattern)}"
        : _chosen.Read == 0
            ? "a time in a known format (see --date-format, or pass --time none if the oldest row is first)"
        : $"a valid time in the column's format, {_chosen.Format.Name()}"
            + (Hours is null ? "" : $", with its number in column {TerminalText.Quote(Hours.Column.Name)}");

    /// <summary>Whether most of a column's first times end in a dash and a later time, and not in one offset.</summary>
    public static bool HoldsRanges(Table table, Column column)
    {
        var ends = table.Cells(column).Select(cell => TightRange().Match(cell)).Where(range => range.Success).ToList();
        static int Minutes(Match range, int hour) =>
            (60 * int.Parse(range.Groups[hour].ValueSpan, CultureInfo.InvariantCulture))
            + int.Parse(range.Groups[hour + 1].ValueSpan, CultureInfo.InvariantCulture);
        var lengths = ends.CountBy(range => (Minutes(range, 3) - Minutes(range, 1) + 1440) % 1440);
        return ends.DistinctBy(range => Minutes(range, 3)).Count() > 2
            && lengths.Any(length => length.Value > 0.9 * ends.Count);
    }

    public bool Uses(Column column) =>
        _date.Contains(column) || column == Clock || column == Hours?.Column || column == Hours?.Part;

    public bool GoesByDate(string? id) => _bars.Count > 0 && _bars.GetValueOrDefault(id ?? "")?.GoesByDate == true;

    /// <summary>The row's time as it is written, without the number of its hour; empty if it is missing.</summary>
    public ReadOnlySpan<char> Text(Row row)
    {
        var date = row[Column.Index];
        var clock = Clock ?? Hours?.Column;
        if (NumberText.IsMissing(date) || (clock is not null && NumberText.IsMissing(row[clock.Index])))
        {
            return [];
        }

        date = _date.Count == 1 ? date : string.Join('-', _date.Select(part => row[part.Index].ToString()));
        date = Clock is null ? date : $"{WithoutMidnight(date)} {WithColon(row[Clock.Index])}";
        return HasRanges && date.LastIndexOf('-') is > 0 and var dash ? date[..dash] : date;
    }

    public void Survey(Row row)
    {
        if (Text(row) is { IsEmpty: false } cell)
        {
            var text = Parse(cell);
            _survey.Add(row.Line, cell, text);
            Hours?.Survey(row, cell);
            HasLocalOffsets = text.Offset is { } offset ? HasLocalOffsets == true || offset != 0 : HasLocalOffsets;
        }
    }

    /// <summary>Ends the survey, and says what it assumed about bare numbers.</summary>
    public void Decide(string file, Action<string> note)
    {
        var place = $"{file}, column {TerminalText.Quote(Column.Name)}";
        var (trial, doubt) = _given is { } given ? (_survey[given], null) : _survey.Decide();
        _chosen = doubt is null ? trial ?? _chosen : throw new UsageException($"{place}: {doubt}");
        HasLocalOffsets ??= IsEpoch ? false : null;
        if (_given is null && _chosen.Format == TimeFormat.Excel)
        {
            note($"{place}: read as Excel serial dates, {Show(_chosen.Earliest)} to {Show(_chosen.Latest)}. If the "
                + "numbers are not dates, pass --date-format counter.");
        }
        else if (_given is null && _chosen.Format == TimeFormat.Epoch)
        {
            note($"{place}: the unit of the counts changes, so each is read by its size, from "
                + $"{Show(_chosen.Earliest)} to {Show(_chosen.Latest)}.");
        }
        else if (_given is null && _survey.FirstsOfMonths is not null)
        {
            note($"{place}: read as the first days of months. If they are days of January, pass --date-format.");
        }
        else if (_given is null && !HasDates)
        {
            note($"{place}: the numbers do not look like dates, so they only put the rows in order. If they are dates, "
                + "pass --date-format.");
        }

        if (Hours is not null)
        {
            note($"{file}: column {TerminalText.Quote(Hours.Column.Name)} numbers the periods of each date, of "
                + $"{Hours.Step / TimeSpan.TicksPerMinute} minutes; number {Hours.First} starts at midnight.");
        }
    }

    /// <summary>The time of a row, whose <see cref="Text"/> is given; null if it does not fit.</summary>
    public Stamp? Read(Row row, ReadOnlySpan<char> cell)
    {
        var text = Parse(cell);
        _lastTicks ??= _given is not null || _chosen.NearsEpoch || TimeSurvey.IsTypical(text, _chosen.Format)
            ? text.In(_chosen.Format)
            : null;
        return _lastTicks is not { } ticks ? null
            : Hours is null ? new Stamp(ticks, IsEpoch ? 0 : text.Offset)
            : ticks < DateTime.MaxValue.Ticks - TimeSpan.TicksPerDay ? Hours.Read(row, cell, ticks + (text.Offset ?? 0))
            : null;
    }

    /// <summary>Takes note of how a series writes its times.</summary>
    public void Describe(string file, string? id, Stamp stamp)
    {
        if (!_bars.TryGetValue(id ?? "", out var bars))
        {
            _bars[id ?? ""] = bars = new DailyBars(id is null ? file : $"series {TerminalText.Quote(id)} of {file}");
        }

        bars.Add(stamp);
    }

    private bool IsEpoch => _chosen.Format is >= TimeFormat.EpochSeconds and <= TimeFormat.Epoch;

    private static string Show(long ticks) => TerminalText.Time(new DateTimeOffset(ticks, TimeSpan.Zero));

    private static ReadOnlySpan<char> WithColon(ReadOnlySpan<char> clock) =>
        clock.Length <= 4 && int.TryParse(clock, out var digits) ? $"{digits:00:00}" : clock;

    private static ReadOnlySpan<char> WithoutMidnight(ReadOnlySpan<char> date) =>
        date is [.. var day, 'T' or ' ', '0', '0', ':', '0', '0', ':', '0', '0'] ? day : date;

    [GeneratedRegex("([0-9]{2}):([0-9]{2})-([0-9]{2}):([0-9]{2})$")]
    private static partial Regex TightRange();

    // In a table of many pairs or series, a time stands in many rows on end.
    private TimeText Parse(ReadOnlySpan<char> cell)
    {
        if (!cell.SequenceEqual(_lastCell.WrittenSpan))
        {
            (_lastText, _lastTicks) = (TakeApart(cell), null);
            _lastCell.ResetWrittenCount();
            _lastCell.Write(cell);
        }

        return _lastText;
    }

    private TimeText TakeApart(ReadOnlySpan<char> cell)
    {
        if (_pattern is null)
        {
            return TimeText.Of(cell);
        }

        try
        {
            return DateTimeOffset.TryParseExact(
                cell, _pattern, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
                ? new TimeText
                {
                    Certain = time.UtcTicks,
                    Offset = _pattern.AsSpan().ContainsAny("zKZ") ? time.Offset.Ticks : null,
                    HasShortYear = !_pattern.Contains("yyy", StringComparison.Ordinal),
                }
                : default;
        }
        catch (FormatException error)
        {
            throw new UsageException($"--date-format {TerminalText.Quote(_pattern)} is not a valid pattern.", error);
        }
    }
}
