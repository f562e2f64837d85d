namespace DependenceMonitor.Streaming;

/// <summary>
/// Every difference between the stored formats. Writers know only the latest. A reader whose layout has changed asks
/// here, and never compares a format's number itself.
/// </summary>
internal static class Migrations
{
    /// <summary>The format that is written. All from 1 to this one are read.</summary>
    public const ushort Format = 2;

    /// <summary>What was last said of each feed. Format 1 had a byte, with a bit for each stalled one.</summary>
    public static T[] ReadFeeds<T>(this VersionedReader reader, Func<T> read, Func<int, T> stalled)
    {
        if (reader.Format > 1)
        {
            return reader.ReadList(read);
        }

        var bits = reader.ReadByte();
        return [.. Enumerable.Range(0, 2).Where(leg => (bits & (1 << leg)) != 0).Select(stalled)];
    }

    /// <summary>A flag that format 1 lacked, and that is off in it.</summary>
    public static bool ReadLaterFlag(this VersionedReader reader) => reader.Format > 1 && reader.ReadBoolean();

    /// <summary>Whether a routed record is historic. In format 1, all were live.</summary>
    public static byte ReadEra(this VersionedReader reader) => reader.Format > 1 ? reader.ReadByte() : default;

    /// <summary>How far each series' history and live data reach. Format 1 did not say.</summary>
    public static T[]? ReadSeams<T>(this VersionedReader reader, Func<T> read) =>
        reader.Format > 1 ? reader.ReadList(read) : null;

    /// <summary>Whether progress can list unsaved work, a fingerprint and a rewind. In format 1, it had none.</summary>
    public static bool HasDetailedProgress(this VersionedReader reader) => reader.Format > 1;

    /// <summary>Whether there are incidents, and the state that they need. Format 1 had none.</summary>
    public static bool HasIncidents(this VersionedReader reader) => reader.Format > 1;

    /// <summary>The dashboard's history of a pair. Format 1 had none.</summary>
    public static SavedState ReadHistory(this VersionedReader reader) =>
        reader.Format > 1 ? reader.ReadState() : new([], reader.Format);

    /// <summary>Whether packed blocks of times stand before the plain ones. Format 1 had only those.</summary>
    public static bool HasPackedTimes(this VersionedReader reader) => reader.Format > 1;

    /// <summary>
    /// Whether a pair's window has filters beside the detector's. In format 1 it always had, and they saw one row more.
    /// </summary>
    public static bool ReadHasOwnFilters(this VersionedReader reader) => reader.Format == 1 || reader.ReadBoolean();

    /// <summary>Format 1 kept each candidate's last optimum: its family, its rotation and two numbers.</summary>
    public static void SkipWarmStarts(this VersionedReader reader)
    {
        for (var left = reader.Format > 1 ? 0 : reader.ReadByte(); left > 0; left--)
        {
            _ = (reader.ReadString(), reader.ReadInt16(), reader.ReadDouble(), reader.ReadDouble());
        }
    }
}
