using System.Buffers;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace DependenceMonitor.Streaming;

/// <summary>Writes snapshots and alerts as the JSON that the topics, the routes and <c>replay</c> share.</summary>
internal static class EventJson
{
    public const int SchemaVersion = 1;

    /// <summary>Keeps letters of any script readable, and still escapes what HTML would read as markup.</summary>
    public static JsonWriterOptions Options { get; } = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    public static byte[] ToUtf8(PairEvent item)
    {
        var buffer = new ArrayBufferWriter<byte>(1024);
        using (var json = new Utf8JsonWriter(buffer, Options))
        {
            Write(json, item);
        }

        return buffer.WrittenSpan.ToArray();
    }

    public static void Write(Utf8JsonWriter json, PairEvent item)
    {
        json.WriteStartObject();
        json.WriteString("type", item is Alert ? "alert" : "snapshot");
        json.WriteNumber("schemaVersion", SchemaVersion);
        switch (item)
        {
            case Alert alert:
                WriteAlert(json, alert);
                break;
            case Snapshot snapshot:
                WriteSnapshot(json, snapshot);
                break;
            default:
                throw new ArgumentException("Only alerts and snapshots have a JSON form.", nameof(item));
        }

        json.WriteEndObject();
    }

    /// <summary>Writes a model's fields into an object that the caller has opened.</summary>
    public static void WriteModelFields(Utf8JsonWriter json, ModelSummary model)
    {
        json.WriteString("family", model.Family);
        json.WriteNumber("rotation", model.Rotation);
        json.WriteStartArray("parameters");
        foreach (var parameter in model.Parameters)
        {
            json.WriteNumberValue(parameter);
        }

        json.WriteEndArray();
        json.WriteFinite("logLikelihood", model.LogLikelihood);
        json.WriteFinite("aic", model.Aic);
        json.WriteFinite("lowerTail", model.LowerTail);
        json.WriteFinite("upperTail", model.UpperTail);
    }

    /// <summary>Writes a number, or null for one that is missing, infinite or NaN.</summary>
    public static void WriteFinite(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    /// <summary>Writes a time in UTC, as <c>2024-03-01T16:30:00Z</c>, or null.</summary>
    public static void WriteTime(this Utf8JsonWriter json, string name, DateTimeOffset? time) => json.WriteString(
        name, time?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture));

    /// <summary>Writes a snapshot's fields into an object that the caller has opened.</summary>
    public static void WriteSnapshot(Utf8JsonWriter json, Snapshot snapshot)
    {
        json.WriteString("pair", snapshot.Pair);
        json.WriteTime("time", snapshot.Time);
        json.WriteNumber("index", snapshot.Index);
        json.WriteNumber("n", snapshot.N);
        json.WriteFinite("kendall", snapshot.Kendall);
        json.WriteFinite("spearman", snapshot.Spearman);
        json.WriteFinite("pearson", snapshot.Pearson);
        json.WriteFinite("lowerTail", snapshot.LowerTail);
        json.WriteFinite("upperTail", snapshot.UpperTail);
        WriteInterval(json, "kendallInterval", snapshot.KendallInterval);
        WriteInterval(json, "lowerTailInterval", snapshot.LowerTailInterval);
        WriteInterval(json, "upperTailInterval", snapshot.UpperTailInterval);
        json.WriteStartObject("measures");
        foreach (var (name, value) in snapshot.Measures)
        {
            json.WriteFinite(name, value);
        }

        json.WriteEndObject();
        WriteObject(json, "model", snapshot.Model, WriteModelFields);
        json.WriteStartArray("gof");
        foreach (var test in snapshot.Gof)
        {
            json.WriteStartObject();
            json.WriteString("test", test.Test);
            json.WriteFinite("statistic", test.Statistic);
            json.WriteFinite("pValue", test.PValue);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteAlert(Utf8JsonWriter json, Alert alert)
    {
        json.WriteString("id", alert.Id);
        json.WriteString("pair", alert.Pair);
        json.WriteString("kind", alert.Kind.Name());
        json.WriteString("direction", alert.Direction?.Name());
        json.WriteString("severity", alert.Severity.Name());
        json.WriteTime("time", alert.Time);
        json.WriteNumber("index", alert.Index);
        json.WriteTime("changeTime", alert.ChangeTime);
        json.WriteFinite("changeIndex", alert.ChangeIndex);
        json.WriteFinite("before", alert.Before);
        json.WriteFinite("after", alert.After);
        json.WriteString("summary", alert.Summary);
        json.WriteString("rule", alert.Rule);
        json.WriteString("corner", alert.Corner);
        json.WriteFinite("level", alert.Level);
        WriteInterval(json, "beforeInterval", alert.BeforeInterval);
        WriteInterval(json, "afterInterval", alert.AfterInterval);
        WriteObject(json, "modelBefore", alert.ModelBefore, WriteModelFields);
        WriteObject(json, "modelAfter", alert.ModelAfter, WriteModelFields);
        WriteObject(json, "impact", alert.Impact, WriteImpactFields);
    }

    private static void WriteImpactFields(Utf8JsonWriter json, RiskImpact impact)
    {
        json.WriteFinite("jointLossBefore", impact.JointLossBefore);
        json.WriteFinite("jointLossAfter", impact.JointLossAfter);
        json.WriteFinite("expectedShortfallBefore", impact.ExpectedShortfallBefore);
        json.WriteFinite("expectedShortfallAfter", impact.ExpectedShortfallAfter);
    }

    private static void WriteObject<T>(Utf8JsonWriter json, string name, T? value, Action<Utf8JsonWriter, T> fields)
        where T : class
    {
        if (value is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        fields(json, value);
        json.WriteEndObject();
    }

    private static void WriteInterval(Utf8JsonWriter json, string name, Interval? interval)
    {
        if (interval is not var (low, high) || !double.IsFinite(low + high))
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartArray(name);
        json.WriteNumberValue(low);
        json.WriteNumberValue(high);
        json.WriteEndArray();
    }
}
