// Prints each alert once: dotnet run --project samples/AlertConsumer -- localhost:9092
using System.Text.Json;
using Confluent.Kafka;

const int Remembered = 100_000;

using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stop.Cancel();
};

using var consumer = new ConsumerBuilder<Ignore, byte[]>(new ConsumerConfig
{
    BootstrapServers = args.FirstOrDefault() ?? "localhost:9092",
    GroupId = "alert-consumer-sample",
    AutoOffsetReset = AutoOffsetReset.Earliest,
}).Build();
consumer.Subscribe("dependence.alerts");

// Delivery is at least once: a worker that recovers from a crash sends its last alerts again, with the same ids.
// A consumer that must not repeat itself across its own restarts keeps the ids as a unique key in its database.
HashSet<string> seen = [];
Queue<string> oldestFirst = [];
while (!stop.IsCancellationRequested)
{
    try
    {
        using var document = JsonDocument.Parse(consumer.Consume(stop.Token).Message.Value);
        var alert = document.RootElement;
        var id = alert.GetProperty("id").ToString();
        if (!seen.Add(id))
        {
            continue;
        }

        oldestFirst.Enqueue(id);
        if (oldestFirst.Count > Remembered)
        {
            seen.Remove(oldestFirst.Dequeue());
        }

        Console.WriteLine($"{alert.GetProperty("severity")}: {alert.GetProperty("summary")}");
    }
    catch (ConsumeException error) when (!error.Error.IsFatal)
    {
        // For instance, no worker has created the topic yet.
        Console.Error.WriteLine(error.Error.Reason);
    }
    catch (OperationCanceledException)
    {
        break;
    }
}

consumer.Close();
