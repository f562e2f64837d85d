using System.Diagnostics;

namespace DependenceMonitor.Testing;

/// <summary>Waits for what another thread or process brings about.</summary>
internal static class Eventually
{
    /// <summary>Only a failure reaches this, so it is long enough for a heavily loaded machine.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromMinutes(2);

    public static Task HoldsAsync(Func<bool> condition, Func<string> describe) =>
        PollAsync(() => Task.FromResult(condition()), describe, pause: 25);

    /// <summary>For a question to a browser or a server, which is asked less often.</summary>
    public static Task HoldsAsync(Func<Task<bool>> condition, Func<string> describe) =>
        PollAsync(condition, describe, pause: 150);

    private static async Task PollAsync(Func<Task<bool>> condition, Func<string> describe, int pause)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(pause))
        {
            if (clock.Elapsed > Patience)
            {
                throw new TimeoutException(describe());
            }
        }
    }
}
