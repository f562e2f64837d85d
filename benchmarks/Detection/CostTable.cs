using DependenceMonitor.Estimation;
using DependenceMonitor.Testing;

namespace DependenceMonitor.Benchmarks;

/// <summary>What the filters and the detector cost one pair: the best of five passes over GARCH margins.</summary>
internal static class CostTable
{
    public static void Print(int seed)
    {
        var scenario = new QuietScenario("", Scenarios.Gaussian(0.5), Scenarios.GarchMargins);
        var pairs = scenario.Generate(seed).Take(300_000).ToArray();
        StudyTable.Header("Part", "ns an observation", "Bytes allocated in all", "Bytes in a checkpoint");
        foreach (var kind in (VolatilityFilter[])[VolatilityFilter.Ewma, VolatilityFilter.Garch])
        {
            Measure($"Two {kind} filters", () =>
            {
                var (first, second) = (new SeriesFilter(kind, 500), new SeriesFilter(kind, 500));
                var write = (Action<BinaryWriter>)first.Write + second.Write;
                return (i => _ = first.Next(pairs[i].X) + second.Next(pairs[i].Y), write);
            });
        }

        // Set so high that the reference is full at the end.
        Measure("Detector, with its own filters", () =>
        {
            var detector = new ChangeDetector(10_000_000);
            return (i => detector.Add(pairs[i].X, pairs[i].Y), detector.Write);
        });

        void Measure(string name, Func<(Action<int> Step, Action<BinaryWriter> Write)> create)
        {
            var (nanoseconds, memory) = (double.MaxValue, 0L);
            using var writer = new BinaryWriter(new MemoryStream());
            for (var pass = 0; pass < 5; pass++)
            {
                var (allocated, started) = (GC.GetAllocatedBytesForCurrentThread(), Environment.CpuUsage.TotalTime);
                var (step, write) = create();
                for (var i = 0; i < pairs.Length; i++)
                {
                    step(i);
                }

                var elapsed = Environment.CpuUsage.TotalTime - started;
                nanoseconds = Math.Min(nanoseconds, elapsed.TotalNanoseconds / pairs.Length);
                memory = GC.GetAllocatedBytesForCurrentThread() - allocated;
                writer.BaseStream.SetLength(0);
                write(writer);
            }

            StudyTable.Row(name, $"{nanoseconds:F0}", $"{memory:N0}", $"{writer.BaseStream.Length:N0}");
        }
    }
}
