using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace DependenceMonitor.Streaming;

/// <summary>Asks a cluster about its topics.</summary>
/// <param name="clients">Builds the client.</param>
/// <param name="embedded">
/// Whether the cluster is the mock, which knows neither CreateTopics nor DescribeConfigs.
/// </param>
/// <param name="stop">Ends the waiting.</param>
internal sealed class TopicAdmin(ClientFactory clients, bool embedded, CancellationToken stop)
    : ITopicAdmin, IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly IAdminClient _admin = clients.Admin(createOnUse: false);
    private readonly IAdminClient? _creator = embedded ? clients.Admin(createOnUse: true) : null;

    public int? CountPartitions(string topic) => CountPartitions(_admin, topic);

    public async Task<string?> CreateAsync(TopicSpecification topic)
    {
        if (_creator is not null)
        {
            return CountPartitions(_creator, topic.Name) is null ? "the broker did not create it" : null;
        }

        try
        {
            var options = new CreateTopicsOptions { RequestTimeout = Patience, OperationTimeout = Patience / 2 };
            await _admin.CreateTopicsAsync([topic], options).WaitAsync(stop);
            return null;
        }
        catch (KafkaException failure)
        {
            return ((failure as CreateTopicsException)?.Results[0].Error ?? failure.Error) switch
            {
                // Another worker was quicker.
                { Code: ErrorCode.TopicAlreadyExists } => null,
                var error when IsPassing(error) => throw new KafkaException(error),
                var error => clients.Redact(error.Reason),
            };
        }
    }

    public async Task<IReadOnlyDictionary<string, string>?> DescribeAsync(string topic)
    {
        if (embedded)
        {
            return null;
        }

        try
        {
            var resource = new ConfigResource { Type = ResourceType.Topic, Name = topic };
            var results = await _admin.DescribeConfigsAsync([resource], new() { RequestTimeout = Patience })
                .WaitAsync(stop);
            return results[0].Entries.ToDictionary(entry => entry.Key, entry => entry.Value.Value);
        }
        catch (KafkaException failure)
        {
            var error = (failure as DescribeConfigsException)?.Results[0].Error ?? failure.Error;
            return IsPassing(error) ? throw new KafkaException(error) : null;
        }
    }

    public void Dispose()
    {
        _admin.Dispose();
        _creator?.Dispose();
    }

    // A topic that was just created is unknown to some brokers for a moment.
    private static bool IsPassing(Error error) => error.Code is ErrorCode.Local_TimedOut or ErrorCode.Local_Transport
        or ErrorCode.RequestTimedOut or ErrorCode.NotController or ErrorCode.UnknownTopicOrPart;

    private int? CountPartitions(IAdminClient admin, string topic)
    {
        stop.ThrowIfCancellationRequested();
        var found = admin.GetMetadata(topic, TimeSpan.FromSeconds(3)).Topics[0];
        clients.ThrowIfPermanent(found.Error, topic);
        return found.Error.Code == ErrorCode.UnknownTopicOrPart ? null
            : found.Partitions.Count > 0 ? found.Partitions.Count
            : throw new KafkaException(found.Error);
    }
}
