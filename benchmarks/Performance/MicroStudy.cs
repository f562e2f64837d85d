using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace DependenceMonitor.Benchmarks;

internal sealed class MicroStudy : IStudy
{
    public string Name => "micro";

    public string Description => "Times and allocations of the core, by BenchmarkDotNet. Takes its options.";

    public Task<int> RunAsync(string[] arguments)
    {
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(4).WithIterationCount(8);
        var config = DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"))
            .WithOptions(ConfigOptions.JoinSummary);
        var summaries = BenchmarkSwitcher.FromTypes([typeof(RollingBenchmarks), typeof(HopBenchmarks)])
            .Run(arguments.Length > 0 ? arguments : ["--filter", "*"], config);
        return Task.FromResult(summaries.Any(summary => summary.HasCriticalValidationErrors) ? 1 : 0);
    }
}
