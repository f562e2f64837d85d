namespace DependenceMonitor.Streaming;

/// <summary>What a partition does with its records.</summary>
internal interface IRecordStage : IDisposable
{
    /// <summary>Takes a record. Returns null, or the reason why it must be offered again later.</summary>
    string? Apply(in InputRecord record);

    /// <summary>Sends on what has been gathered, and waits until Kafka has it.</summary>
    void Flush();
}
