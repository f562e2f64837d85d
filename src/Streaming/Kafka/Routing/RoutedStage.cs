using System.Text;
using System.Text.Json;
using Confluent.Kafka;

namespace DependenceMonitor.Streaming;

/// <summary>
/// Applies the entries of one partition of the routed topic: each once, and ticks through their aligner.
/// </summary>
internal sealed class RoutedStage(
    TopicPartition partition, WorkerContext context, Resumption resumption, PairTable pairs, Outbox outbox)
    : IRecordStage
{
    private readonly byte[] _group = Encoding.UTF8.GetBytes(context.Settings.Group);
    private readonly List<Observation> _closed = [];
    private readonly List<RefusedTick> _refused = [];

    public string? Apply(in InputRecord record)
    {
        // Other groups route through the same topic.
        if (!record.Key.SequenceEqual(_group))
        {
            return null;
        }

        foreach (var entry in Open(record))
        {
            if (resumption.Needs(entry.Pair, record.Offset))
            {
                Apply(entry, record.Offset);
            }
        }

        return null;
    }

    public void Flush()
    {
    }

    public void Dispose()
    {
    }

    private static Original OriginalOf(byte[] receipt)
    {
        using var reader = new BinaryReader(new MemoryStream(receipt));
        return Original.Read(reader);
    }

    private static byte[] JsonOf(Observation observation) => BlobIO.ToBytes(writer =>
    {
        using var json = new Utf8JsonWriter(writer.BaseStream);
        json.WriteStartObject();
        json.WriteTime("time", observation.Time);
        json.WriteFinite("x", observation.X);
        json.WriteFinite("y", observation.Y);
        json.WriteEndObject();
    });

    private List<RoutedEntry> Open(in InputRecord record)
    {
        try
        {
            return Envelope.Open(record.Value.ToArray(), EnvelopeKind.Routed, reader =>
            {
                List<RoutedEntry> entries = [];
                while (reader.BaseStream.Position < reader.BaseStream.Length)
                {
                    entries.Add(RoutedEntry.Read(reader));
                }

                return entries;
            });
        }
        catch (InvalidDataException error)
        {
            if (Envelope.IsNewer(record.Value))
            {
                var place = $"Offset {record.Offset} of {PartitionRunner.NameOf(partition)}";
                throw new WorkerFailedException($"{place} {error.Message}. Upgrade this worker.");
            }

            outbox.Reject(record.Keep(partition), RejectReasons.Malformed, $"The routed record {error.Message}.");
            return [];
        }
    }

    private void Apply(RoutedEntry entry, long offset)
    {
        var pair = pairs.Find(entry.Pair);
        var isTick = entry.Series.Length > 0;
        var fits = isTick
            ? pair?.Plan.Series is var (x, y, _) && (entry.Series == x || entry.Series == y)
            : context.Layout.RoutesObservations && pair?.Aligner is null;
        if (!fits)
        {
            const string Detail = "It was routed under other settings, and no pair of this worker's settings takes it.";
            outbox.Reject(entry.Source, RejectReasons.BadKey, Detail, entry.Pair);
        }
        else if (entry.Handover is { } checkpoint)
        {
            Adopt(pair, checkpoint, entry.Source, offset);
        }
        else if ((pair ?? pairs.Start(entry.Pair, entry.Source)) is { } held && held.Mark(entry.Source))
        {
            var leg = entry.Series == held.Plan.Series?.Y ? Leg.Y : Leg.X;
            pairs.Hear(held, leg, offset);
            if (isTick)
            {
                Align(held, leg, entry);
            }
            else if (pairs.Observe(held, entry.Values) is { } rejection)
            {
                outbox.Reject(entry.Source, rejection.Reason, rejection.Detail, held.Id);
            }
        }
    }

    private void Align(HeldPair pair, Leg leg, RoutedEntry entry)
    {
        var tick = new Tick(entry.Values.Time!.Value, entry.Values.X);
        pair.Aligner!.Add(leg, tick, _closed, _refused, BlobIO.ToBytes(entry.Source.Write));
        foreach (var refused in _refused)
        {
            outbox.Reject(OriginalOf(refused.Receipt!), refused.Reason, refused.Detail, pair.Id);
        }

        foreach (var observation in _closed)
        {
            if (pairs.Observe(pair, observation) is { } rejection)
            {
                // The reject holds the whole interval, at the position of the tick that closed it.
                var interval = entry.Source with { Key = Encoding.UTF8.GetBytes(pair.Id), Value = JsonOf(observation) };
                outbox.Reject(interval, rejection.Reason, rejection.Detail, pair.Id);
            }
        }

        _refused.Clear();
        _closed.Clear();
    }

    private void Adopt(HeldPair? held, PairCheckpoint checkpoint, Original source, long offset)
    {
        List<string> resets = [];
        if (held is null)
        {
            var moved = checkpoint with { FirstOffset = offset, Offset = offset };
            pairs.Hold(held = HeldPair.Restore(context.Catalog.PlanOf(checkpoint.Pair), moved, resets));
            held.Mark(source);
            held.Reach(offset);
        }
        else if (held.Mark(source))
        {
            resets.Add($"its state from {source.Topic}, since another source had started the pair by then");
            held.Reach(offset);
        }

        if (resets.Count > 0)
        {
            context.Log.Reset(PartitionRunner.NameOf(partition), checkpoint.Pair, string.Join("; ", resets));
        }
    }
}
