using System.Numerics;
using CsCheck;

namespace DependenceMonitor.Estimation.Tests;

public class RollingWindowTests
{
    private static readonly Gen<double>[] Series =
    [
        Gen.Int.Select(bits => bits / 1e9),
        Gen.Int[-3, 3].Select(step => step / 2.0),
        Gen.Frequency((8, AnyOf(0.0, -0.0)), (2, Gen.Double[-1, 1])),
        Gen.Frequency((30, Gen.Double[-1, 1]), (1, AnyOf(1e12, -1e200, double.MaxValue, double.MinValue))),
        Gen.Int[0, 3].Select(units => 1 + (units * Math.ScaleB(1, -52))),
        Gen.Int[-50, 50].Select(units => units * double.Epsilon),
    ];

    public static TheoryData<string> Trackers => ["scalar", "portable", "widest", "blocked"];

    [Theory]
    [MemberData(nameof(Trackers))]
    public void Every_window_equals_a_fresh_computation(string tracker)
    {
        for (var seed = 0u; seed < 72; seed++)
        {
            var random = new PCG(1, seed);
            var capacity = Gen.Int[3, 70].Generate(random, null, out _);
            var x = Series[seed % 6].Array[3 * capacity].Generate(random, null, out _);
            var y = Series[seed / 6 % 6].Array[3 * capacity].Generate(random, null, out _);
            var window = Create(tracker, capacity);
            for (var end = 1; end <= x.Length; end++)
            {
                window.Add(x[end - 1], y[end - 1]);
                var kept = Math.Max(0, end - capacity)..end;
                Assert.Equal(x[kept].Length, window.Count);
                AssertClose(Kendall(x[kept], y[kept]), window.Kendall);
                AssertClose(Correlation(Scores(x[kept]), Scores(y[kept])), window.Spearman);
                if (end % 16 == 0)
                {
                    AssertClose(Correlation(Exact(x[kept]), Exact(y[kept])), window.Pearson);
                    var (fresh, sample) = (RankedSample.From(x[kept], y[kept]), window.ToSample());
                    Assert.Equal(fresh.DoubledRanksX, sample.DoubledRanksX);
                    Assert.Equal(fresh.DoubledRanksY, sample.DoubledRanksY);
                }
            }
        }
    }

    [Theory]
    [InlineData(700, 0)]
    [InlineData(700, 1)]
    [InlineData(700, 2)]
    [InlineData(ScanningRankTracker.MaxCapacity, 0)]
    public void Blocks_and_scans_agree_under_trends_and_ties(int capacity, int kind)
    {
        var random = new PCG(2, (ulong)kind);
        var (blocked, scanning) = (Create("blocked", capacity), Create("widest", capacity));
        for (var i = 0; i < capacity + 4000; i++)
        {
            // Points that jump between the extremes move the sums as far as they can go.
            var x = (i % 1500 < 1400 ? i : -i) + Series[kind].Generate(random, null, out _);
            var y = kind == 0 ? -x : Series[kind].Generate(random, null, out _);
            blocked.Add(x, y);
            scanning.Add(x, y);
            Assert.Equal((scanning.Kendall, scanning.Spearman), (blocked.Kendall, blocked.Spearman));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void Perfect_dependence_gives_exactly_its_sign(int sign)
    {
        var window = new RollingWindow(200);
        for (var i = 0; i < 450; i++)
        {
            window.Add(Math.Sin(i), sign * Math.Sin(i));
        }

        Assert.Equal((sign, sign, sign), (window.Kendall, window.Spearman, window.Pearson));
    }

    [Fact]
    public void Spearman_ranks_inside_the_window()
    {
        var window = new RollingWindow(3);
        foreach (var (i, x) in new double[] { 2, 3, 4, 1, 5, 100 }.Index())
        {
            window.Add(x, i + 1);
        }

        Assert.Equal(1, window.Spearman);
    }

    [Theory]
    [InlineData(1e12)]
    [InlineData(1e300)]
    public void Pearson_forgets_a_huge_value_that_has_left(double huge)
    {
        var (hit, spared) = (new RollingWindow(300), new RollingWindow(300));
        for (var i = 0; i < 400; i++)
        {
            hit.Add(i == 50 ? huge : Math.Sin(i), Math.Sin(i + 1));
            spared.Add(Math.Sin(i), Math.Sin(i + 1));
            Assert.True(i == 0 || double.IsFinite(hit.Pearson!.Value));
        }

        var (x, y) = Points(hit);
        Assert.Equal(spared.Pearson, hit.Pearson);
        AssertClose(Correlation(Exact(x), Exact(y)), hit.Pearson);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(70)]
    [InlineData(333)]
    public void Restored_window_continues_bit_for_bit(int before)
    {
        var original = Filled(150, before);
        var restored = Restored(original, 150);
        for (var i = 0; i < 200; i++)
        {
            original.Add(Math.Cos(i), i % 7);
            restored.Add(Math.Cos(i), i % 7);
            Assert.Equal(
                (original.Kendall, original.Spearman, original.Pearson),
                (restored.Kendall, restored.Spearman, restored.Pearson));
        }
    }

    [Theory]
    [InlineData(40, 40)]
    [InlineData(400, 150)]
    public void Restoring_into_another_capacity_keeps_the_latest_points(int capacity, int kept) =>
        Assert.Equal(
            Enumerable.Range(333 - kept, kept).Select(i => Math.Sin(i)),
            Points(Restored(Filled(150, 333), capacity)).X);

    [Theory]
    [InlineData(500)]
    [InlineData(RollingWindow.MaxCapacity)]
    public void Values_that_are_not_finite_are_refused_and_change_nothing(int capacity)
    {
        var window = Filled(capacity, 10);
        Assert.Throws<ArgumentOutOfRangeException>("x", () => window.Add(double.NaN, 1));
        Assert.Throws<ArgumentOutOfRangeException>("y", () => window.Add(1, double.NegativeInfinity));
        Assert.Equal((10, Filled(20, 10).Kendall), (window.Count, window.Kendall));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(100_001)]
    public void Capacity_out_of_range_is_refused(int capacity) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new RollingWindow(capacity));

    private static Gen<double> AnyOf(params double[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    private static RollingWindow Create(string tracker, int capacity) => new(tracker switch
    {
        "scalar" => new ScanningRankTracker(capacity, VectorPath.Scalar),
        "portable" => new ScanningRankTracker(capacity, VectorPath.Portable),
        "widest" => new ScanningRankTracker(capacity, Simd.Widest),
        _ => new BlockedRankTracker(capacity),
    });

    private static RollingWindow Filled(int capacity, int count)
    {
        var window = new RollingWindow(capacity);
        for (var i = 0; i < count; i++)
        {
            window.Add(Math.Sin(i), Math.Sin(i + 1));
        }

        return window;
    }

    private static RollingWindow Restored(RollingWindow original, int capacity)
    {
        using var stream = new MemoryStream();
        original.Write(new BinaryWriter(stream));
        stream.Position = 0;
        var restored = new RollingWindow(capacity);
        restored.Read(new BinaryReader(stream));
        return restored;
    }

    private static (double[] X, double[] Y) Points(RollingWindow window)
    {
        var (x, y) = (new double[window.Count], new double[window.Count]);
        window.CopyTo(x, y);
        return (x, y);
    }

    private static void AssertClose(double? expected, double? actual)
    {
        Assert.Equal(expected is null, actual is null);
        Assert.Equal(expected ?? 0, actual ?? 0, 1e-12);
    }

    private static double? Kendall(double[] x, double[] y)
    {
        var (both, alongX, alongY) = (0, 0, 0);
        for (var i = 0; i < x.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var (s, t) = (x[i].CompareTo(x[j]), y[i].CompareTo(y[j]));
                (both, alongX, alongY) = (both + (s * t), alongX + (s * s), alongY + (t * t));
            }
        }

        return alongX * alongY == 0 ? null : both / Math.Sqrt(alongX * alongY);
    }

    private static BigInteger[] Scores(double[] values) =>
        Array.ConvertAll(values, value => new BigInteger(values.Sum(other => value.CompareTo(other))));

    /// <summary>The values as whole multiples of the smallest double.</summary>
    private static BigInteger[] Exact(double[] values) => Array.ConvertAll(values, value =>
    {
        var exponent = Math.Max(Math.ILogB(value), -1022) - 52;
        return new BigInteger(Math.ScaleB(value, -exponent)) << (exponent + 1074);
    });

    private static double? Correlation(BigInteger[] x, BigInteger[] y)
    {
        var (cross, squares) = (Covariance(x, y), Covariance(x, x) * Covariance(y, y));
        return squares.IsZero
            ? null
            : cross.Sign * Math.Sqrt(Math.ScaleB((double)((cross * cross << 200) / squares), -200));

        static BigInteger Covariance(BigInteger[] a, BigInteger[] b) =>
            (a.Length * a.Zip(b, BigInteger.Multiply).Aggregate(BigInteger.Add))
            - (a.Aggregate(BigInteger.Add) * b.Aggregate(BigInteger.Add));
    }
}
