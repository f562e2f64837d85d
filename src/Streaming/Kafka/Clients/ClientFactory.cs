using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace DependenceMonitor.Streaming;

/// <summary>Builds Kafka clients whose logs and errors show no secret.</summary>
/// <param name="settings">The worker's settings.</param>
/// <param name="log">Receives what librdkafka logs.</param>
/// <param name="embedded">Whether the cluster is librdkafka's mock.</param>
internal sealed class ClientFactory(WorkerSettings settings, ILogger log, bool embedded = false)
{
    private static readonly string[] SecretWords = ["password", "passphrase", "secret", ".pem", ".config", "username"];

    private readonly string[] _secrets =
    [
        .. settings.Kafka
            .Where(entry => SecretWords.Any(word => entry.Key.Contains(word, StringComparison.OrdinalIgnoreCase)))
            .SelectMany(
                entry => entry.Value.Split(['\n', ' ', '=', '"']).Where(part => part.Length > 7).Append(entry.Value))
            .Where(secret => secret.Length > 0)
            .OrderByDescending(secret => secret.Length),
    ];

    private volatile string? _lastError;

    public ClientSettings Settings { get; } = new(settings, embedded);

    /// <summary>Why a connection last failed.</summary>
    public string? LastError => _lastError;

    public string Redact(string text) =>
        _secrets.Aggregate(text, (rest, secret) => rest.Replace(secret, "[hidden]", StringComparison.Ordinal));

    public IAdminClient Admin(bool createOnUse) => Build(
        new AdminClientBuilder(Settings.Admin(createOnUse)).SetLogHandler(OnLog).SetErrorHandler(OnError).Build);

    public IProducer<byte[]?, byte[]?> Producer(IReadOnlyDictionary<string, string> config) =>
        Build(new ProducerBuilder<byte[]?, byte[]?>(config).SetLogHandler(OnLog).SetErrorHandler(OnError).Build);

    public IConsumer<TKey, TValue> Consumer<TKey, TValue>(ConsumerBuilder<TKey, TValue> builder) =>
        Build(builder.SetLogHandler(OnLog).SetErrorHandler(OnError).Build);

    /// <summary>Throws if trying again cannot help.</summary>
    public void ThrowIfPermanent(Error error, string topic)
    {
        if (error.Code is ErrorCode.TopicAuthorizationFailed or ErrorCode.GroupAuthorizationFailed)
        {
            var resource =
                error.Code == ErrorCode.TopicAuthorizationFailed ? $"topic {topic}" : $"group {settings.Group}";
            throw new WorkerSetupException($"Kafka denies access to the {resource}. Grant Read and Describe on it.");
        }

        if (error.Code is ErrorCode.InvalidSessionTimeout or ErrorCode.InconsistentGroupProtocol)
        {
            throw new WorkerSetupException(
                $"Kafka refuses to join the group {settings.Group}: {Redact(error.Reason)}. Check session.timeout.ms "
                + "and partition.assignment.strategy under kafka, and that no other program uses the group.");
        }

        if (error.IsFatal)
        {
            throw new WorkerFailedException($"The Kafka client has failed: {Redact(error.Reason)}");
        }
    }

    private T Build<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or KafkaException)
        {
            // The cause is not kept, since its message may quote a secret.
            throw new WorkerSetupException(
                $"kafka: {Redact(error.Message).TrimEnd('.')}. See librdkafka's CONFIGURATION.md.");
        }
    }

    private void OnError(IClient client, Error error)
    {
        if (error.Code != ErrorCode.Local_AllBrokersDown)
        {
            _lastError = Redact(error.Reason);
        }
    }

    private void OnLog(IClient client, LogMessage message)
    {
        // The worker reports an outage once, where each client would on every attempt. Each client also warns of
        // the settings that are meant for the other role.
        var minor = message.Level > SyslogLevel.Warning
            || message.Facility is "FAIL" or "ERROR" or "REQTMOUT" or "CONFWARN";
        var askedFor = settings.Kafka.Keys.Any(key => key.EndsWith("debug", StringComparison.Ordinal));
        var level = !minor ? LogLevel.Warning : askedFor ? LogLevel.Information : LogLevel.Debug;
        if (log.IsEnabled(level))
        {
            var text = Redact(message.Message);
            log.ClientSaid(level, message.Facility, text);
        }
    }
}
