using Confluent.Kafka.Admin;

namespace DependenceMonitor.Streaming;

/// <summary>What the start-up needs to ask of a cluster. A passing failure throws a KafkaException.</summary>
internal interface ITopicAdmin
{
    /// <summary>The number of a topic's partitions, or null if it does not exist.</summary>
    int? CountPartitions(string topic);

    /// <summary>Creates a topic. Returns null if it exists afterwards, and otherwise the broker's reason.</summary>
    Task<string?> CreateAsync(TopicSpecification topic);

    /// <summary>A topic's configuration, or null if the broker does not tell.</summary>
    Task<IReadOnlyDictionary<string, string>?> DescribeAsync(string topic);
}
