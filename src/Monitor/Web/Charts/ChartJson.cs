using System.Buffers;
using System.Text.Json;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>Pieces of the JSON that the routes and the reports share.</summary>
internal static class ChartJson
{
    /// <summary>One JSON value, with everything that HTML would read as markup escaped.</summary>
    public static byte[] Render(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, EventJson.Options))
        {
            write(json);
        }

        return buffer.WrittenSpan.ToArray();
    }

    /// <summary>Writes numbers rounded to what a chart can show, with null for those that are not finite.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double> values, int digits = 4)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            if (double.IsFinite(value))
            {
                json.WriteNumberValue(Math.Round(value, digits));
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    public static void WriteAlerts(this Utf8JsonWriter json, string name, IEnumerable<Alert> alerts)
    {
        json.WriteStartArray(name);
        foreach (var alert in alerts)
        {
            EventJson.Write(json, alert);
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a pair's last snapshot and its state. While it warms up, the statistics are null.</summary>
    public static void WritePairFields(this Utf8JsonWriter json, PairStatus pair)
    {
        json.WriteString("type", "snapshot");
        json.WriteNumber("schemaVersion", EventJson.SchemaVersion);
        EventJson.WriteSnapshot(
            json,
            pair.Latest
                ?? new Snapshot { Pair = pair.Pair, Time = pair.Time, Index = pair.Index, N = pair.WindowCount });
        json.WriteString("state", pair.State().Name());
        json.WriteNumber("observations", pair.Index);
        json.WriteTime("lastTime", pair.Time);
        json.WriteNumber("window", pair.Settings.Window);
        json.WriteNumber("hop", pair.Settings.Hop);
    }
}
