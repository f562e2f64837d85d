using Confluent.Kafka.Admin;
using Microsoft.Extensions.Logging.Abstractions;

namespace DependenceMonitor.Streaming.Tests;

/// <summary>
/// The embedded broker knows neither CreateTopics nor DescribeConfigs, so these tests use a stand-in.
/// </summary>
public sealed class TopicSetupTests
{
    private readonly Cluster _cluster = new();

    [Fact]
    public async Task Missing_topics_are_created_and_the_state_topic_is_compacted_and_as_wide_as_the_input()
    {
        _cluster.Add("dependence.observations", 30);
        var layout = await SetUpAsync(new WorkerSettings());
        Assert.Equal((30, "compact", -1), _cluster.Shape("dependence.state"));
        Assert.Equal((12, "delete", -1), _cluster.Shape("dependence.alerts"));
        Assert.Equal(0, layout.RoutedPartitions);
        Assert.DoesNotContain("dependence.routed", _cluster.Topics.Keys);
    }

    [Fact]
    public async Task Pairs_of_series_add_the_ticks_and_routed_topics()
    {
        var topics = new TopicSettings { Partitions = 6, Replicas = 3 };
        var layout = await SetUpAsync(new WorkerSettings { Topics = topics, Pairs = [new() { X = "A", Y = "B" }] });
        Assert.Equal((6, "delete", 3), _cluster.Shape("dependence.ticks"));
        Assert.Equal((6, false), (layout.RoutedPartitions, layout.RoutesObservations));
    }

    [Fact]
    public async Task Where_creating_is_denied_the_error_says_what_to_create()
    {
        _cluster.Refusal = "Authorization failed";
        var message = await RefusalAsync(new WorkerSettings());
        Assert.Contains("(Authorization failed)", message);
        Assert.Contains("--create --topic dependence.state --partitions 12 --config cleanup.policy=compact", message);
        Assert.Equal(5, message.Split('\n').Length);
    }

    [Theory]
    [InlineData("dependence.state", "delete")]
    [InlineData("dependence.state", "compact,delete")]
    [InlineData("dependence.routed", "compact")]
    [InlineData("dependence.rejects", "compact")]
    public async Task A_cleanup_policy_that_would_lose_records_is_refused(string topic, string policy)
    {
        _cluster.Add(topic, 12, ("cleanup.policy", policy));
        Assert.Contains(
            $"{topic} has cleanup.policy={policy}", await RefusalAsync(new WorkerSettings { RouteAll = true }));
    }

    [Fact]
    public async Task A_state_topic_that_the_broker_will_not_describe_is_accepted()
    {
        _cluster.Add("dependence.state", 12);
        Assert.Equal(12, (await SetUpAsync(new WorkerSettings())).StatePartitions);
    }

    [Fact]
    public async Task A_missing_source_is_refused_and_not_created()
    {
        Assert.Contains(
            "source topic trdes does not exist", await RefusalAsync(new() { Sources = [new() { Topic = "trdes" }] }));
        Assert.DoesNotContain("trdes", _cluster.Topics.Keys);
    }

    [Fact]
    public async Task Batches_are_kept_within_the_smallest_message_limit()
    {
        _cluster.Add("dependence.rejects", 1, ("max.message.bytes", "200000"));
        Assert.Equal(200_000, (await SetUpAsync(new WorkerSettings())).LargestBatch);
    }

    private Task<TopicLayout> SetUpAsync(WorkerSettings settings) =>
        new TopicSetup(settings.Topics, _cluster, NullLogger.Instance).RunAsync(
            TopicLayout.Plan(settings, new(settings)));

    private async Task<string> RefusalAsync(WorkerSettings settings) =>
        (await Assert.ThrowsAsync<WorkerSetupException>(() => SetUpAsync(settings))).Message;

    private sealed class Cluster : ITopicAdmin
    {
        public Dictionary<string, TopicSpecification> Topics { get; } = [];

        public string? Refusal { get; set; }

        public void Add(string topic, int partitions, params (string, string)[] configs) =>
            Topics[topic] =
                new() { NumPartitions = partitions, Configs = configs.Length == 0 ? null : configs.ToDictionary() };

        public (int, string, int) Shape(string topic) =>
            (Topics[topic].NumPartitions, Topics[topic].Configs["cleanup.policy"], Topics[topic].ReplicationFactor);

        public int? CountPartitions(string topic) => Topics.GetValueOrDefault(topic)?.NumPartitions;

        public Task<string?> CreateAsync(TopicSpecification topic)
        {
            if (Refusal is null)
            {
                Topics.Add(topic.Name, topic);
            }

            return Task.FromResult(Refusal);
        }

        public Task<IReadOnlyDictionary<string, string>?> DescribeAsync(string topic) =>
            Task.FromResult<IReadOnlyDictionary<string, string>?>(Topics[topic].Configs);
    }
}
