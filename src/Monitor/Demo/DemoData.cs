using DependenceMonitor.Estimation;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

internal sealed record DemoPair(string Id, PairSettings Settings, IReadOnlyList<Observation> Observations);

/// <summary>The demo's pairs, each with one observation a business day from July 1991.</summary>
internal static class DemoData
{
    public const string SimulatedPair = "SimA/SimB";

    /// <summary>The simulated pair's last day before its break.</summary>
    public const int BreakAfter = 1100;

    private const int Days = 1860;
    private const long Seed = 1;

    public static IReadOnlyList<DemoPair> Pairs() =>
        [Indices("DAX", "CAC"), Indices("DAX", "FTSE"), Indices("SMI", "FTSE"), Claims(), Simulated()];

    /// <summary>
    /// The date of a business day, counted from 0. Holidays are not known, so it can be a few days off.
    /// </summary>
    public static DateTimeOffset DateOf(int day) =>
        new DateTimeOffset(1991, 7, 1, 0, 0, 0, TimeSpan.Zero).AddDays((day / 5 * 7) + (day % 5));

    private static DemoPair Indices(string x, string y) =>
        new($"{x}/{y}", new PairSettings { Transform = Transform.LogReturn }, Dated(Read("eustockmarkets.csv", x, y)));

    private static DemoPair Claims()
    {
        // The file has no dates and is sorted by loss, which a monitor would rightly see as one long trend.
        var claims = Read("loss-alae.csv", "loss", "alae");
        var random = new SeededRandom(Seed);
        return new DemoPair("loss/expense", new PairSettings(), Dated(claims.OrderBy(_ => random.NextUInt64())));
    }

    // Both copulas have τ = 0.5, so no rolling correlation can see the break.
    private static DemoPair Simulated()
    {
        var calm = Returns(CopulaFamily.Gaussian.Create(Math.Sqrt(0.5)).Sample(BreakAfter, Seed));
        var fragile = Returns(CopulaFamily.Clayton.Create(2).Sample(Days - BreakAfter, Seed + 1));

        // At the default setting, one in five such calm stretches would hold a false alert.
        return new DemoPair(SimulatedPair, new PairSettings { FalseAlarmEvery = 50_000 }, Dated(calm.Concat(fragile)));

        static IEnumerable<(double, double)> Returns((double[] U, double[] V) sample) =>
            sample.U.Zip(sample.V, (u, v) => (0.01 * StandardNormal.Quantile(u), 0.01 * StandardNormal.Quantile(v)));
    }

    private static Observation[] Dated(IEnumerable<(double X, double Y)> values) =>
        [.. values.Select((value, day) => new Observation(DateOf(day), value.X, value.Y))];

    private static (double X, double Y)[] Read(string name, string x, string y)
    {
        var file = new InputFile(name, () => typeof(DemoData).Assembly.GetManifestResourceStream($"data/{name}")!);
        using var data = DataSet.Open(new InputRequest { Files = [file], X = x, Y = y, Time = "none" }, note: _ => { });
        return [.. data.Rows().Select(row => (row.Values[0], row.Values[1]))];
    }
}
