namespace DependenceMonitor.Benchmarks;

/// <summary>A benchmark or statistical study. Every class that implements this is a command of the program.</summary>
internal interface IStudy
{
    string Name { get; }

    string Description { get; }

    /// <summary>Prints the study's results and returns the exit code.</summary>
    Task<int> RunAsync(string[] arguments);
}
