using Confluent.Kafka;

namespace DependenceMonitor.Streaming;

/// <summary>
/// Decodes a source's records, and gives each to its pair: here, or through the router if there is one.
/// </summary>
internal sealed class SourceStage(
    TopicPartition partition,
    SourceSettings source,
    PairCatalog catalog,
    Resumption resumption,
    PairTable pairs,
    Outbox outbox,
    Router? router) : IRecordStage
{
    private readonly RecordDecoder _decoder = new(source);

    public string? Apply(in InputRecord record)
    {
        var decoded = _decoder.Decode(record.Key, record.Value, record.Headers, record.Timestamp);
        switch (decoded.Status)
        {
            case DecodeStatus.Retry:
                return decoded.Detail;
            case DecodeStatus.Reject:
                outbox.Reject(record.Keep(partition), decoded.Reason!, decoded.Detail!);
                break;
            case DecodeStatus.Tick when catalog.Using(decoded.Id) is [_, ..] users:
                var original = record.Keep(partition);
                foreach (var plan in users)
                {
                    router!.Add(
                        new RoutedEntry(plan.Id, original) { Series = decoded.Id, Values = decoded.Observation });
                }

                break;
            case DecodeStatus.Observation when resumption.Needs(decoded.Id, record.Offset):
                Observe(decoded.Id, decoded.Observation, record);
                break;
        }

        return null;
    }

    public void Flush() => router?.Flush();

    public void Dispose() => _decoder.Dispose();

    private void Observe(string id, in Observation observation, in InputRecord record)
    {
        var pair = pairs.Find(id);
        if (pair is null && catalog.IsOfSeries(id))
        {
            const string Detail = "The settings make this pair of single series. Send ticks, or use another id.";
            outbox.Reject(record.Keep(partition), RejectReasons.BadKey, Detail, id);
        }
        else if (router is not null)
        {
            router.Add(new RoutedEntry(id, record.Keep(partition)) { Values = observation });
        }
        else if ((pair ?? pairs.Start(id, record.Keep(partition))) is { } held && record.Offset > held.Offset)
        {
            pairs.Hear(held, Leg.X, record.Offset);
            if (pairs.Observe(held, observation) is { } rejection)
            {
                outbox.Reject(record.Keep(partition), rejection.Reason, rejection.Detail, id);
            }
        }
    }
}
