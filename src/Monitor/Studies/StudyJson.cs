using System.Buffers;
using System.Text;
using System.Text.Json;
using DependenceMonitor.Streaming;

namespace DependenceMonitor.Cli;

/// <summary>The pieces of JSON that the study commands share.</summary>
internal static class StudyJson
{
    /// <summary>Prints one object.</summary>
    public static void Print(Action<Utf8JsonWriter> writeFields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, EventJson.Options))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        Terminal.WriteLines([Encoding.UTF8.GetString(buffer.WrittenSpan)]);
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<Utf8JsonWriter, T> writeFields) =>
        json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeFields(json, item);
            json.WriteEndObject();
        });

    public static void WriteNumbers(this Utf8JsonWriter json, string? name, IEnumerable<double> values) =>
        json.WriteNumbers(name, values.Cast<double?>());

    /// <summary>Writes an array, with null for a number that is missing or not finite.</summary>
    public static void WriteNumbers(this Utf8JsonWriter json, string? name, IEnumerable<double?> values) =>
        json.WriteArray(name, values, value =>
        {
            if (value is { } number && double.IsFinite(number))
            {
                json.WriteNumberValue(number);
            }
            else
            {
                json.WriteNullValue();
            }
        });

    /// <summary>Writes an array; without a name, as an element of another.</summary>
    public static void WriteArray<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<T> writeItem)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartArray();
        foreach (var item in items)
        {
            writeItem(item);
        }

        json.WriteEndArray();
    }
}
