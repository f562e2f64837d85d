using System.Globalization;
using Confluent.Kafka;
using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging;

namespace DependenceMonitor.Streaming;

/// <summary>Creates the topics that are missing, and refuses those that would lose state.</summary>
internal sealed class TopicSetup(TopicSettings topics, ITopicAdmin admin, ILogger log)
{
    private const int DefaultPartitions = 12;
    private const string CleanupPolicy = "cleanup.policy";

    private readonly List<string> _faults = [];

    /// <exception cref="WorkerSetupException">A topic is missing or unfit. The message lists all of them.</exception>
    /// <exception cref="KafkaException">The cluster could not answer yet.</exception>
    public async Task<TopicLayout> RunAsync(TopicLayout plan)
    {
        var wanted = topics.Partitions ?? DefaultPartitions;
        Dictionary<string, int> inputs = [];
        foreach (var topic in plan.Inputs(topics))
        {
            var own = topic == topics.Observations || topic == topics.Ticks || topic == topics.Routed;
            inputs[topic] =
                own ? await EnsureAsync(topic, wanted) : admin.CountPartitions(topic) ?? MissingSource(topic);
        }

        foreach (var topic in new[] { topics.Alerts, topics.Snapshots, topics.Rejects })
        {
            await EnsureAsync(topic, wanted);
        }

        var (widest, needed) = inputs.MaxBy(input => input.Value);
        var statePartitions = await EnsureAsync(topics.State, needed);
        if (statePartitions < needed)
        {
            _faults.Add(TooFewPartitions(topics.State, statePartitions, widest, needed));
        }

        ThrowIfFaulty();
        var written = topics.Written().Where(topic => topic != topics.Routed || plan.Routes);
        var largestBatch = await CheckConfigurationsAsync([.. written]);
        ThrowIfFaulty();
        return plan with
        {
            RoutedPartitions = Math.Min(inputs.GetValueOrDefault(topics.Routed), topics.Partitions ?? int.MaxValue),
            StatePartitions = statePartitions,
            LargestBatch = largestBatch,
        };
    }

    public static string TooFewPartitions(string state, int has, string input, int needs) =>
        $"The state topic {state} has {has} partitions, and needs at least the {needs} of {input}. "
        + $"Run: kafka-topics.sh --alter --topic {state} --partitions {needs}";

    private int MissingSource(string topic)
    {
        _faults.Add($"The source topic {topic} does not exist. Create it, or correct its name under sources.");
        return 0;
    }

    private async Task<int> EnsureAsync(string topic, int partitions)
    {
        if (admin.CountPartitions(topic) is { } existing)
        {
            return existing;
        }

        var specification = new TopicSpecification
        {
            Name = topic,
            NumPartitions = partitions,
            ReplicationFactor = (short)(topics.Replicas ?? -1),

            // The segment being written is never compacted, so the default of 1 GiB would make restores slow.
            Configs = topic == topics.State ? new() { [CleanupPolicy] = "compact", ["segment.bytes"] = "67108864" }
                : new() { [CleanupPolicy] = "delete" },
        };
        if ((topics.Create ? await admin.CreateAsync(specification) : "topics.create is false") is { } refusal)
        {
            var configs = string.Concat(specification.Configs.Select(entry => $" --config {entry.Key}={entry.Value}"));
            _faults.Add(
                $"The topic {topic} does not exist and was not created ({refusal}). "
                + $"Run: kafka-topics.sh --create --topic {topic} --partitions {partitions}{configs}");
            return partitions;
        }

        log.TopicCreated(topic);
        for (var attempt = 0; attempt < 50; attempt++, await Task.Delay(100))
        {
            if (admin.CountPartitions(topic) is { } created)
            {
                return created;
            }
        }

        throw new KafkaException(ErrorCode.UnknownTopicOrPart);
    }

    private async Task<int> CheckConfigurationsAsync(string[] written)
    {
        var largestBatch = TopicLayout.UsualLargestBatch;
        foreach (var topic in written)
        {
            var config = await admin.DescribeAsync(topic);
            if (int.TryParse(
                config?.GetValueOrDefault("max.message.bytes"), CultureInfo.InvariantCulture, out var bytes))
            {
                largestBatch = Math.Min(largestBatch, bytes);
            }

            var policy = config?.GetValueOrDefault(CleanupPolicy);
            if (topic == topics.State && policy is null)
            {
                log.CompactionUnknown(topic);
            }
            else if (topic == topics.State && policy != "compact")
            {
                _faults.Add(
                    WrongPolicy(topic, policy!, "compact", "retention would delete the checkpoints of idle pairs"));
            }
            else if ((topic == topics.Routed || topic == topics.Rejects)
                && policy?.Contains("compact", StringComparison.Ordinal) == true)
            {
                _faults.Add(WrongPolicy(topic, policy, "delete", "its records do not replace each other"));
            }
        }

        return largestBatch;
    }

    private static string WrongPolicy(string topic, string has, string needs, string why) =>
        $"The topic {topic} has {CleanupPolicy}={has}, but {why}. Run: kafka-configs.sh --alter --entity-type topics "
        + $"--entity-name {topic} --add-config {CleanupPolicy}={needs}";

    private void ThrowIfFaulty()
    {
        if (_faults.Count > 0)
        {
            throw new WorkerSetupException(string.Join('\n', _faults));
        }
    }
}
