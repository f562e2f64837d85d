using CsCheck;

namespace DependenceMonitor.Estimation.Tests;

public sealed class SortingTests
{
    [Fact]
    public void The_radix_sort_orders_any_numbers_and_keeps_ties_in_their_order() => Gen.OneOf(
        Gen.Double.Where(value => !double.IsNaN(value)).Array[0, 300],
        Gen.OneOf<double>(-0.0, 0.0, -1.5, 1.5, 4, double.NegativeInfinity).Array[0, 300],
        Gen.Double[1e6, 1e6 + 1e-6].Array[0, 300]).Seeded().Sample(values =>
        {
            var (sorted, order) = RadixSort.Of(values);
            Assert.Equal(Enumerable.Range(0, values.Length).OrderBy(i => values[i]), order);
            Assert.Equal(order.Select(i => values[i]), sorted);
        });

    [Theory]
    [InlineData(1, 1)]
    [InlineData(500, 1)]
    [InlineData(500, 4)]
    [InlineData(200_000, 1)]
    public void The_uniform_sorter_orders_values_that_reach_both_ends(int count, double power)
    {
        var random = new SeededRandom(count);
        double[] values = [1, .. Enumerable.Range(0, count).Select(_ => Math.Pow(random.NextDouble(), power)), -1e-12];
        var order = new int[values.Length];

        new UniformSorter().Order(values, order);

        Assert.Equal(Enumerable.Range(0, values.Length), order.Order());
        Assert.All(order.Zip(order.Skip(1)), two => Assert.True(values[two.First] <= values[two.Second] + 1e-11));
    }

    [Theory]
    [InlineData(511)]
    [InlineData(512)]
    [InlineData(4096)]
    [InlineData(40_000)]
    public void The_dominance_counter_counts_the_positions_below_at_every_depth_of_its_tree(int count)
    {
        var (counter, random, held) = (new DominanceCounter(count), new SeededRandom(count), new List<int>());
        var positions = Enumerable.Range(0, count).ToArray();
        random.Shuffle<int>(positions);
        foreach (var position in positions.Take(500))
        {
            counter.Add(position);
            held.Add(position);
            Assert.All(
                [0, position, position + 1, random.Next(count), count],
                bound => Assert.Equal(held.Count(each => each < bound), counter.Below(bound)));
        }
    }
}
