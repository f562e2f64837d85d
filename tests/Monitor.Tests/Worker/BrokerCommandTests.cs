using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli.Tests;

public sealed class BrokerCommandTests
{
    [Fact]
    public async Task Records_sent_by_kcat_give_the_same_alerts_through_run_as_replay_gives()
    {
        await KcatAsync([], "-V");
        var table =
            File.ReadLines(Repository.PathOf("data/eustockmarkets.csv")).Select(line => line.Split(',')).ToList();
        var (dax, cac) = (table[0].IndexOf("DAX"), table[0].IndexOf("CAC"));

        // The second half pairs DAX with CAC's returns of other days, so the dependence is sure to break.
        var rows = table.Skip(1).Select((row, day) => (
            Time: SimulatedRows.Start.AddDays(day).ToString("O", CultureInfo.InvariantCulture),
            X: row[dax],
            Y: table[day < 1000 ? day + 1 : day - 6][cac])).Take(1851).ToList();
        var file = Path.GetTempFileName();
        File.WriteAllLines(file, rows.Select(row => $"DAX/CAC,{row.Time},{row.X},{row.Y}").Prepend("pair,time,x,y"));
        var replay = await DepmonProcess.RunAsync(
            "replay", file, "--pair-column", "pair", "--transform", "log-return", "--format", "jsonl");
        File.Delete(file);

        using var broker = DepmonProcess.Start("broker");
        var address = await broker.WaitForLineAsync("127.0.0.1:");
        Assert.Equal(address, broker.OutputLines[0]);
        var records = rows.Select(row => $$"""DAX/CAC|{"time":"{{row.Time}}","x":{{row.X}},"y":{{row.Y}}}""");
        await KcatAsync(records, "-P", "-b", address, "-t", "dependence.observations", "-K", "|");
        using var worker = DepmonProcess.Start(
            "run", "--brokers", address, "--transform", "log-return", "--http", "http://127.0.0.1:0");
        using var snapshots = new TopicTail(address, "dependence.snapshots", EmbeddedBroker.DefaultPartitions);
        await snapshots.AtLeastAsync(1, record => record.Text.Contains("\"index\":1851,"));
        worker.Signal("TERM");
        Assert.Equal(0, await worker.WaitForExitAsync());

        Assert.Contains("concordance-changed", replay.Output);
        Assert.Equal(replay.Output, await KcatAsync([], "-C", "-b", address, "-t", "dependence.alerts", "-e", "-q"));
        broker.Signal("TERM");
        Assert.Equal(0, await broker.WaitForExitAsync());
    }

    [Fact]
    public async Task The_broker_serves_on_the_chosen_port_and_refuses_one_that_is_taken()
    {
        int port;
        using (var free = new ClosedPort())
        {
            port = free.Port;
        }

        using var broker = DepmonProcess.Start("broker", "--port", $"{port}");
        Assert.Equal($"127.0.0.1:{port}", await broker.WaitForLineAsync("127.0.0.1:"));
        await using (var worker = new RunningWorker(new WorkerSettings { Brokers = $"127.0.0.1:{port}" }))
        {
            await worker.ReadyAsync();
        }

        var second = await DepmonProcess.RunAsync("broker", "--port", $"{port}");
        Assert.Equal(2, second.ExitCode);
        Assert.Contains($"cannot listen on {port}", second.Errors);
    }

    private static async Task<string> KcatAsync(IEnumerable<string> input, params string[] arguments)
    {
        var start = new ProcessStartInfo("kcat", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var kcat = new Process { StartInfo = start };
        try
        {
            kcat.Start();
        }
        catch (Win32Exception)
        {
            Assert.Skip("kcat is not installed.");
        }

        foreach (var line in input)
        {
            await kcat.StandardInput.WriteLineAsync(line);
        }

        kcat.StandardInput.Close();
        var output = await kcat.StandardOutput.ReadToEndAsync().WaitAsync(Eventually.Patience);
        await kcat.WaitForExitAsync();
        Assert.Equal(0, kcat.ExitCode);
        return output.TrimEnd('\n');
    }
}
