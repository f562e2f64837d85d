using BenchmarkDotNet.Attributes;
using DependenceMonitor.Estimation;

namespace DependenceMonitor.Benchmarks;

/// <summary>τ and Spearman's ρ after one new point.</summary>
public class RollingBenchmarks
{
    private readonly (double[] X, double[] Y) _series = Workload.Series(1 << 18, seed: 1);
    private RollingWindow _window = new(RollingWindow.MinCapacity);
    private int _next;

    [Params(500, 1_000, 10_000, 100_000)]
    public int Window { get; set; }

    [GlobalSetup]
    public void Fill()
    {
        _window = new RollingWindow(Window);
        while (_window.Count < Window)
        {
            Update();
        }
    }

    [Benchmark]
    public double? Update()
    {
        _next = (_next + 1) % _series.X.Length;
        _window.Add(_series.X[_next], _series.Y[_next]);
        return _window.Kendall + _window.Spearman;
    }
}
