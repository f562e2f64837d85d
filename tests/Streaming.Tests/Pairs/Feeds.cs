using System.Text;
using DependenceMonitor.Estimation;

namespace DependenceMonitor.Streaming.Tests;

/// <summary>Simulated pairs, and the state machine run over them.</summary>
internal static class Feeds
{
    public static readonly DateTimeOffset Start = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static Copula Gaussian(double tau) => CopulaFamily.Gaussian.Create(Math.Sin(Math.PI * tau / 2));

    public static Copula Clayton(double tau) => CopulaFamily.Clayton.Create(2 * tau / (1 - tau));

    /// <summary>Standard normal margins, a day apart; observation i is dated Start + i days.</summary>
    public static Observation[] Of(long seed, params (Copula Copula, int Count)[] regimes) => Dated(regimes
        .Select((regime, number) => regime.Copula.Sample(regime.Count, (seed * 100) + number))
        .SelectMany(
            sample => sample.U.Zip(sample.V, (u, v) => (StandardNormal.Quantile(u), StandardNormal.Quantile(v)))));

    public static Observation[] Dated(IEnumerable<(double X, double Y)> values) =>
        [.. values.Select((value, i) => new Observation(Start.AddDays(i + 1), value.X, value.Y))];

    public static List<PairEvent> Run(PairSettings settings, IEnumerable<Observation> feed) =>
        new PairMonitor("A/B", settings).Run(feed);

    public static List<PairEvent> Run(this PairMonitor monitor, IEnumerable<Observation> feed)
    {
        List<PairEvent> events = [];
        foreach (var observation in feed)
        {
            monitor.Observe(observation, events);
        }

        return events;
    }

    public static Alert[] Alerts(this IEnumerable<PairEvent> events, params AlertKind[] kinds) =>
        [.. events.OfType<Alert>().Where(alert => kinds.Length == 0 || kinds.Contains(alert.Kind))];

    public static string[] Json(this IEnumerable<PairEvent> events) =>
        [.. events.Where(item => item is not Rejection).Select(EventJson.ToUtf8).Select(Encoding.UTF8.GetString)];
}
