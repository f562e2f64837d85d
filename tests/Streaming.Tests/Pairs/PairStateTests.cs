using CsCheck;
using DependenceMonitor.Estimation;

namespace DependenceMonitor.Streaming.Tests;

public sealed class PairStateTests
{
    private static readonly PairSettings Busy = new()
    {
        Window = 100,
        Hop = 25,
        FalseAlarmEvery = 500,
        Limits = [new LimitRule { Name = "tight", Statistic = "kendall", Above = 0.5, Clear = 0.3, Hold = 50 }],
    };

    private static readonly Observation[] Restless =
        Feeds.Of(1, (Feeds.Gaussian(0.1), 300), (Feeds.Clayton(0.7), 400), (Feeds.Gaussian(-0.5), 300));

    [Fact]
    public void Saving_and_restoring_at_any_point_changes_no_later_output()
    {
        var cases = Gen.Select(
            Gen.Enum<VolatilityFilter>(),
            Gen.OneOf(Transform.None, Transform.Difference),
            Gen.OneOf(0.0, 0.3),
            Gen.Int[0, 1000].Array[1, 30]);
        HashSet<AlertKind> kinds = [];
        foreach (var (filter, transform, effect, cuts) in cases.Seeded(20))
        {
            var settings = Busy with { Filter = filter, Transform = transform, MinimumEffect = effect };
            var (monitor, from) = (new PairMonitor("A/B", settings), 0);
            List<PairEvent> events = [];
            List<string> resets = [];
            foreach (var cut in cuts.Order().Append(Restless.Length))
            {
                events.AddRange(monitor.Run(Restless[from..cut]));
                (monitor, from) = (PairMonitor.Restore("A/B", settings, monitor.Save(), resets), cut);
            }

            var unbroken = new PairMonitor("A/B", settings);
            Assert.Equal(unbroken.Run(Restless).Json(), events.Json());
            Assert.Equal(unbroken.Save().Bytes, monitor.Save().Bytes);
            Assert.Empty(resets);
            kinds.UnionWith(events.Alerts().Select(alert => alert.Kind));
        }

        Assert.Superset(
            new HashSet<AlertKind>
            {
                AlertKind.ConcordanceChanged,
                AlertKind.FamilyChanged,
                AlertKind.LimitBreached,
                AlertKind.LimitCleared,
            },
            kinds);
    }

    [Theory]
    [InlineData("hop", 100, null)]
    [InlineData("budget", 100, null)]
    [InlineData("shorter", 40, null)]
    [InlineData("longer", 100, null)]
    [InlineData("families", 100, "the model")]
    [InlineData("limits", 100, "the limit \"tight\"")]
    [InlineData("filter", 0, "the window and the model")]
    [InlineData("transform", 0, "the window, the detectors")]
    public void Changed_settings_keep_what_is_still_valid(string change, int kept, string? reset)
    {
        var before = new PairMonitor("A/B", Busy);
        before.Run(Restless[..500]);
        var settings = change switch
        {
            "hop" => Busy with { Hop = 7 },
            "budget" => Busy with { FalseAlarmEvery = 9000 },
            "shorter" => Busy with { Window = 40 },
            "longer" => Busy with { Window = 300 },
            "families" => Busy with { Families = [CopulaFamily.Frank] },
            "limits" => Busy with { Limits = [] },
            "filter" => Busy with { Filter = VolatilityFilter.Garch },
            _ => Busy with { Transform = Transform.Difference },
        };
        List<string> resets = [];

        var after = PairMonitor.Restore("A/B", settings, before.Save(), resets);

        Assert.Equal(500, after.Index);
        Assert.Equal(before.CopyWindow().X[^kept..], after.CopyWindow().X);
        Assert.Equal(reset is null ? [] : [reset], resets.Select(phrase => phrase[..(reset?.Length ?? phrase.Length)]));
        Assert.Equal(settings.Window, after.Run(Restless[500..]).OfType<Snapshot>().Last().N);
    }

    [Theory]
    [InlineData(VolatilityFilter.Ewma, 0)]
    [InlineData(VolatilityFilter.Ewma, 40)]
    [InlineData(VolatilityFilter.None, 0)]
    public void The_window_holds_what_its_filter_makes_of_the_whole_series(VolatilityFilter filter, int flat)
    {
        Observation[] feed =
        [
            .. Enumerable.Repeat(new Observation(null, 1, 2), flat),
            .. Restless.Select((row, i) => new Observation(null, row.X * (i < 500 ? 1 : 6), row.Y)),
        ];
        var monitor = new PairMonitor("A/B", Busy with { Filter = filter });
        double[] x = [.. feed.Select(row => row.X)];

        monitor.Run(feed);

        Assert.Equal(SeriesFilter.Apply(filter, x)[^Busy.Window..], monitor.CopyWindow().X);
        Assert.Equal(filter == VolatilityFilter.None, x[^1] == monitor.CopyWindow().X[^1]);
    }

    [Fact]
    public void State_that_is_cut_short_is_refused()
    {
        var monitor = new PairMonitor("A/B", Busy);
        monitor.Run(Restless[..500]);
        var state = monitor.Save();

        foreach (var length in Gen.Int[0, state.Bytes.Length - 1].Seeded(100))
        {
            var cut = state with { Bytes = state.Bytes[..length] };
            Assert.Throws<InvalidDataException>(() => PairMonitor.Restore("A/B", Busy, cut, []));
        }
    }
}
