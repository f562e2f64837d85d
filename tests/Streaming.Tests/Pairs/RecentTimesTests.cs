using CsCheck;

namespace DependenceMonitor.Streaming.Tests;

public sealed class RecentTimesTests
{
    [Fact]
    public void Every_time_comes_back_as_it_was_given() =>
        Gen.Select(Gen.Int[0, 3], Gen.Int[1, 400], Gen.Int[0, 1000]).Seeded().Sample((kind, count, seed) =>
        {
            var (times, random) = (new RecentTimes(capacity: 200), new Random(seed));
            long[] ticks = [.. Enumerable.Range(0, count).Select(i => kind switch
            {
                0 => i * TimeSpan.TicksPerMinute,
                1 => (i + 2 * (i / 5)) * TimeSpan.TicksPerDay,
                2 => i / 70 * 7L,
                _ => random.Next(4) == 0 ? -1 : random.NextInt64(DateTime.MaxValue.Ticks),
            })];

            Array.ForEach(ticks, times.Add);

            Assert.Equal(ticks.Reverse().Take(200), Enumerable.Range(0, times.Count).Select(times.Back));
        });
}
