using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using Confluent.Kafka;

namespace DependenceMonitor.Streaming;

/// <summary>The requests that <see cref="EmbeddedBroker"/> can make fail, by their API keys.</summary>
internal enum BrokerRequest : short
{
    Produce = 0,
    OffsetCommit = 8,
}

/// <summary>
/// librdkafka's mock cluster in this process. It speaks the Kafka protocol on loopback, creates topics of four
/// partitions on first use, keeps the last 5 MiB of each partition in memory, and stores nothing. Brokers count from 1.
/// </summary>
internal sealed class EmbeddedBroker : IDisposable
{
    public const int DefaultPartitions = 4;

    private const int AllBrokers = -1;

    private readonly nint _owner = MockCluster.CreateOwner();
    private readonly PortForwarder? _forwarder;
    private readonly int _brokers;
    private nint _cluster;

    /// <param name="port">The first broker's port, or 0 for any free one.</param>
    /// <param name="brokers">The number of brokers.</param>
    /// <exception cref="SocketException">The port is taken.</exception>
    public EmbeddedBroker(int port = 0, int brokers = 1)
    {
        _brokers = brokers;
        _cluster = _owner == 0 ? 0 : MockCluster.Create(_owner, brokers);
        if (_cluster == 0)
        {
            throw new IOException("The embedded broker could not listen on the loopback interface.");
        }

        MockCluster.SetFirstRebalanceDelay(_cluster, 0);
        MockCluster.SetHeartbeatInterval(_cluster, 200);
        MockCluster.SetSessionTimeout(_cluster, 3000);
        Address = Marshal.PtrToStringUTF8(MockCluster.Addresses(_cluster))!;
        if (port == 0)
        {
            return;
        }

        try
        {
            _forwarder = new PortForwarder(port, IPEndPoint.Parse(Address.Split(',')[0]));
        }
        catch (SocketException)
        {
            Dispose();
            throw;
        }

        MockCluster.Advertise(_cluster, 1, "127.0.0.1", port);
        Address = $"127.0.0.1:{port}";
    }

    /// <summary>The bootstrap list.</summary>
    public string Address { get; }

    public void CreateTopic(string topic, int partitions) =>
        Check(MockCluster.CreateTopic(_cluster, topic, partitions, _brokers));

    /// <summary>Closes every connection and refuses new ones. The records stay.</summary>
    public void GoDown() => Check(MockCluster.SetDown(_cluster, AllBrokers));

    public void ComeUp() => Check(MockCluster.SetUp(_cluster, AllBrokers));

    public void MoveLeader(string topic, int partition, int broker) =>
        Check(MockCluster.SetLeader(_cluster, topic, partition, broker));

    /// <summary>Answers the next requests of a kind, from any client, with an error.</summary>
    public void FailNext(BrokerRequest request, ErrorCode error, int count) =>
        MockCluster.PushErrors(_cluster, (short)request, (nuint)count, [.. Enumerable.Repeat((int)error, count)]);

    public void StopFailing(BrokerRequest request) => MockCluster.ClearErrors(_cluster, (short)request);

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _cluster, 0) is not 0 and var cluster)
        {
            _forwarder?.Dispose();
            MockCluster.Destroy(cluster);
            MockCluster.DestroyOwner(_owner);
        }
    }

    private static void Check(ErrorCode code)
    {
        if (code != ErrorCode.NoError)
        {
            throw new KafkaException(code);
        }
    }
}
