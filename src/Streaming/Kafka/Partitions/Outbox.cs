using System.Diagnostics;
using System.Globalization;
using System.Text;
using Confluent.Kafka;

namespace DependenceMonitor.Streaming;

/// <summary>Publishes what one partition gives out, and knows when Kafka has it.</summary>
internal sealed class Outbox(WorkerContext context, CancellationToken abort)
{
    private readonly TopicPartition _alerts = new(context.Settings.Topics.Alerts, Partition.Any);
    private readonly TopicPartition _snapshots = new(context.Settings.Topics.Snapshots, Partition.Any);
    private readonly TopicPartition _rejects = new(context.Settings.Topics.Rejects, Partition.Any);
    private Delivery _delivery = new();

    /// <summary>Set while input is read again whose output is known to be in Kafka.</summary>
    public bool IsMuted { get; set; }

    /// <summary>When the record at hand was fetched, as a stopwatch timestamp; 0 if there is none.</summary>
    public long Fetched { get; set; }

    /// <summary>The delivery of all that was published since the last call.</summary>
    public Delivery Seal() => Interlocked.Exchange(ref _delivery, new Delivery());

    public void Publish(PairEvent item)
    {
        if (IsMuted)
        {
            return;
        }

        var message =
            new Message<byte[]?, byte[]?> { Key = Encoding.UTF8.GetBytes(item.Pair), Value = EventJson.ToUtf8(item) };
        if (item is Alert alert)
        {
            message.Headers = CloudEventHeaders(alert);
            context.Telemetry.CountAlerts(alert.Kind, 1);
        }

        var (latency, fetched) = (context.Telemetry.Latency, Fetched);
        context.Publisher.Send(
            item is Alert ? _alerts : _snapshots,
            message,
            _delivery,
            abort,
            fetched == 0 ? null : () => latency.Record(Stopwatch.GetElapsedTime(fetched).TotalSeconds));
        context.Board.Publish(item);
    }

    public void Reject(Original original, string reason, string detail, string? pair = null)
    {
        if (IsMuted)
        {
            return;
        }

        original = original.Within(context.Publisher.LargestValue);
        var headers = HeadersOf(
            ("reason", reason),
            ("detail", detail),
            ("source-topic", original.Topic),
            ("source-partition", original.Partition.ToString(CultureInfo.InvariantCulture)),
            ("source-offset", original.Offset.ToString(CultureInfo.InvariantCulture)),
            ("pair", pair),
            ("truncated", original.IsTruncated ? "true" : null));
        context.Publisher.Send(
            _rejects, new() { Key = original.Key, Value = original.Value, Headers = headers }, _delivery, abort);
        context.Telemetry.CountRejects(reason, 1);
    }

    private static Headers HeadersOf(params ReadOnlySpan<(string Name, string? Value)> values)
    {
        Headers headers = [];
        foreach (var (name, value) in values)
        {
            if (value is not null)
            {
                headers.Add(name, Encoding.UTF8.GetBytes(value));
            }
        }

        return headers;
    }

    // CloudEvents names an event by source and id, so the source must be the same on every worker of the group.
    private Headers CloudEventHeaders(Alert alert) => HeadersOf(
        ("ce_specversion", "1.0"),
        ("ce_id", alert.Id),
        ("ce_source", $"/depmon/{Uri.EscapeDataString(context.Settings.Group)}"),
        ("ce_type", $"depmon.alert.{alert.Kind.Name()}"),

        // CloudEvents allows no control characters in an attribute.
        ("ce_subject", alert.Pair.Any(char.IsControl) ? null : alert.Pair),
        ("ce_time", alert.Time?.UtcDateTime.ToString("O", CultureInfo.InvariantCulture)),
        ("content-type", "application/json"));
}
