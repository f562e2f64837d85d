using System.Diagnostics;

namespace DependenceMonitor.Testing;

/// <summary>Waits for what another thread or process brings about.</summary>
internal static class Eventually
{
    /// <summary>Only a failure reaches this, so it is long enough for a heavily loaded machine.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(2);

    public static async Task HoldsAsync(Func<bool> condition, Func<string> describe)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(25))
        {
            if (clock.Elapsed > Patience)
            {
                throw new TimeoutException(describe());
            }
        }
    }
}
