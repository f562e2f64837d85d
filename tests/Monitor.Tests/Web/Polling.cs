using System.Diagnostics;

namespace DependenceMonitor.Cli.Tests;

/// <summary>Asks a browser or a server again and again, until it gives the answer.</summary>
internal static class Polling
{
    /// <summary>Only a hang reaches this, even on a loaded machine.</summary>
    public const int PatienceMs = 180_000;

    public static async Task UntilAsync(Func<Task<bool>> condition, Func<string> failure)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(150))
        {
            if (clock.ElapsedMilliseconds > PatienceMs)
            {
                Assert.Fail(failure());
            }
        }
    }
}
