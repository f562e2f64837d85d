namespace DependenceMonitor.Streaming;

// Saving and restoring. The layout is part of the checkpoint format: a change needs a new version and a migration.
internal sealed partial class PairMonitor
{
    /// <summary>
    /// Opens what <see cref="Save"/> wrote. Where the settings have changed since, it keeps what is still valid and
    /// adds a phrase to <paramref name="resets"/> for each part that starts anew.
    /// </summary>
    /// <exception cref="InvalidDataException">The bytes are not a pair's state.</exception>
    public static PairMonitor Restore(string pair, PairSettings settings, byte[] state, ICollection<string> resets)
    {
        var monitor = new PairMonitor(pair, settings);
        try
        {
            using var reader = new BinaryReader(new MemoryStream(state));
            (monitor.Index, monitor.Time) = (reader.ReadInt64(), reader.ReadTime());
            if (!reader.TryReadSection(settings.Transform.Name(), _ => monitor.ReadTransformed(reader, resets)))
            {
                resets.Add("the window, the detectors, the model and the limits (the transform changed)");
            }

            return monitor;
        }
        catch (Exception error) when (error is IOException or FormatException or ArgumentException)
        {
            throw new InvalidDataException($"The state of {pair} is damaged. {error.Message}", error);
        }
    }

    /// <summary>The pair's whole state. The checkpoint around it holds the format version and the checksum.</summary>
    public byte[] Save() => BlobIO.ToBytes(writer =>
    {
        writer.Write(Index);
        writer.WriteTime(Time);
        writer.WriteSection(Settings.Transform.Name(), WriteTransformed);
    });

    private void WriteTransformed(BinaryWriter writer)
    {
        _transformer.Write(writer);
        _recent.Write(writer);
        _changes.Write(writer);
        writer.WriteSection(Settings.Filter.Name(), WriteFiltered);
        writer.WriteList(_limits, limit =>
        {
            writer.Write(limit.Name);
            writer.WriteSection(limit.Definition, limit.Write);
        });
    }

    private void ReadTransformed(BinaryReader reader, ICollection<string> resets)
    {
        _transformer.Read(reader);
        _recent.Read(reader);
        _changes.Read(reader);
        if (!reader.TryReadSection(Settings.Filter.Name(), _ => ReadFiltered(reader, resets)))
        {
            resets.Add("the window and the model (the filter changed)");
        }

        for (var left = reader.ReadCount(); left > 0; left--)
        {
            var name = reader.ReadString();
            var limit = Array.Find(_limits, limit => limit.Name == name);
            if (!reader.TryReadSection(limit?.Definition, _ => limit!.Read(reader)))
            {
                resets.Add($"the limit \"{name}\" (it was changed or removed)");
            }
        }
    }

    private void WriteFiltered(BinaryWriter writer)
    {
        _window.Write(writer);
        writer.WriteSnapshot(Latest);
        writer.WriteSection(_model?.Definition ?? "", _ => _model?.Write(writer));
    }

    private void ReadFiltered(BinaryReader reader, ICollection<string> resets)
    {
        _window.Read(reader, resets);
        Latest = reader.ReadSnapshot(Pair);
        if (!reader.TryReadSection(_model?.Definition ?? "", _ => _model?.Read(reader)))
        {
            resets.Add("the model (the families, method, criterion or refit changed)");
        }
    }
}
