using DependenceMonitor.Estimation;
using static DependenceMonitor.Streaming.Tests.Feeds;

namespace DependenceMonitor.Streaming.Tests;

public class DeferredTestsTests
{
    [Theory]
    [InlineData(50, false)]
    [InlineData(50, true)]
    [InlineData(7, true)]
    [InlineData(400, false)]
    public void Putting_off_the_tests_changes_no_alert_no_snapshot_and_no_checkpoint(int hop, bool hasZeros)
    {
        var settings = new PairSettings { Hop = hop, Families = [CopulaFamily.Gaussian, CopulaFamily.Gumbel] };
        var frank = CopulaFamily.Frank.Create(12);
        var feed = Of(1, (Gaussian(0.7), 1500), (frank, 3000), (Gaussian(0.7), 4000), (frank, 1500))
            .Select(row => hasZeros && Math.Abs(row.X) < 0.3 ? new Observation(row.Time, 0, row.Y) : row).ToArray();
        var (prompt, deferring) = (new PairMonitor("A/B", settings), PairMonitor.StartAt("A/B", settings, 0, true));

        var (expected, events) = (prompt.Run(feed), deferring.Run(feed));

        Assert.NotEmpty(expected.Alerts(AlertKind.FitRejected));
        Assert.NotEmpty(expected.Alerts(AlertKind.FitRestored));
        Assert.Equal(expected.Json(), events.Json());
        Assert.Equal(prompt.Save().Bytes, deferring.Save().Bytes);
    }
}
