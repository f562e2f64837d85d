using System.CommandLine;
using System.Net.Sockets;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary><c>depmon broker</c>: the embedded broker alone.</summary>
internal static class BrokerCommand
{
    public static Command Create()
    {
        var port = new Option<int>("--port")
        {
            Description = "The loopback port to listen on. Without it, any free port.",
            HelpName = "N",
        };
        var command = new Command(
            "broker",
            "Start a Kafka-compatible broker for trying things out. It stores nothing, and prints its address first.")
        {
            port,
        };
        command.SetAction((parsed, stop) => RunAsync(parsed.GetValue(port), stop));
        return command.WithExamples("depmon broker --port 9092");
    }

    private static async Task<int> RunAsync(int port, CancellationToken stop)
    {
        using var broker = Start(port);

        // Only a producer creates a topic by using it, and a consumer of the alerts may well come first.
        var topics = new TopicSettings();
        foreach (var topic in topics.Written().Append(topics.Observations).Append(topics.Ticks))
        {
            broker.CreateTopic(topic, EmbeddedBroker.DefaultPartitions);
        }

        Console.WriteLine(broker.Address);
        Console.Error.WriteLine("This broker keeps the last 5 MiB of each partition, in memory only. Ctrl+C stops it.");
        await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return 0;
    }

    private static EmbeddedBroker Start(int port)
    {
        if (port is < 0 or > ushort.MaxValue)
        {
            throw new UsageException(
                $"--port: {port} is not a port. Use 1 to {ushort.MaxValue}, or 0 for any free one.");
        }

        try
        {
            return new EmbeddedBroker(port);
        }
        catch (SocketException error)
        {
            throw new UsageException($"--port: cannot listen on {port} ({error.Message}). Choose another port.", error);
        }
    }
}
