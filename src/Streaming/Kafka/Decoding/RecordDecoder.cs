using System.Globalization;
using System.Text;
using System.Text.Json;
using Confluent.Kafka;

namespace DependenceMonitor.Streaming;

/// <summary>
/// Reads the records of one topic as its <see cref="SourceSettings"/> describe them. No bytes make it throw. Not
/// thread-safe: use one for each topic on each thread.
/// </summary>
internal sealed class RecordDecoder : IDisposable
{
    private readonly SourceSettings _settings;
    private readonly JsonPicker _keyFields = new();
    private readonly JsonPicker _valueFields = new();
    private readonly IdCache _ids = new();
    private readonly FramedDecoder? _framedKeys;
    private readonly FramedDecoder? _framedValues;
    private readonly Mapping _id;
    private readonly Mapping _time;
    private readonly Mapping _x;
    private readonly Mapping? _y;
    private readonly (JsonPicker.Field Historic, JsonPicker.Field More)? _era;
    private Decoded _fault;

    public RecordDecoder(SourceSettings settings, TimeProvider? time = null)
    {
        _settings = settings;
        var ticks = settings.Kind == SourceKind.Ticks;
        (_id, _time) = (Map(settings.Id), Map(settings.Time ?? "time"));
        (_x, _y) = ticks ? (Map(settings.Value), null) : (Map(settings.X), Map(settings.Y));

        // In a layout of the user's, these names may mean anything.
        if (settings is { Id: "key", Time: null, X: "x", Y: "y", Value: "value" })
        {
            _era = (Map("historic").Field!, Map("more").Field!);
        }

        if (settings is { Format: SourceFormat.Avro, SchemaRegistry: { } registry })
        {
            _framedKeys = new(new SchemaCatalog(registry, $"{settings.Topic}-key", time ?? TimeProvider.System));
            _framedValues = new(new SchemaCatalog(registry, $"{settings.Topic}-value", time ?? TimeProvider.System));
        }
    }

    /// <summary>What the record that was last read says of itself.</summary>
    public Era Era => _era is not { Historic.Token: JsonTokenType.True, More: var more } ? Era.Live
        : more.Token == JsonTokenType.True ? Era.HistoricWithMore
        : Era.Historic;

    /// <summary>Reads one record. A null key or value is passed as an empty span.</summary>
    public Decoded Decode(ReadOnlySpan<byte> key, ReadOnlySpan<byte> value, Headers? headers, Timestamp timestamp)
    {
        if (Math.Max(key.Length, value.Length) is var size && size > _settings.MaxRecordBytes)
        {
            return Decoded.Reject(
                RejectReasons.Oversized, $"The record has {size} bytes, and the limit is {_settings.MaxRecordBytes}.");
        }

        var y = 0.0;
        if (!Scan(_valueFields, value, headers, isKey: false)
            || !Scan(_keyFields, key, headers, isKey: true)
            || !ReadId(key, value, headers, out var id)
            || !ReadNumber(_x, key, headers, out var x)
            || (_y is not null && !ReadNumber(_y, key, headers, out y))
            || !ReadTime(key, headers, timestamp, out var time))
        {
            return _fault;
        }

        return _y is not null ? Decoded.Of(id, time, x, y)
            : time is { } known ? Decoded.Tick(id, known, x)
            : Decoded.Reject(RejectReasons.Incomplete, "The tick has neither a time nor a timestamp.");
    }

    public void Dispose()
    {
        _framedKeys?.Dispose();
        _framedValues?.Dispose();
    }

    private static byte[]? Header(Headers? headers, string name) =>
        headers is not null && headers.TryGetLastBytes(name, out var bytes) ? bytes : null;

    private static string Quote(ReadOnlySpan<byte> text) =>
        $"\"{Encoding.UTF8.GetString(text[..Math.Min(text.Length, 40)])}{(text.Length > 40 ? "…" : "")}\"";

    private Mapping Map(string text)
    {
        var locator = Locator.TryParse(text) ?? throw new ArgumentException($"\"{text}\" is not a place in a record.");
        return new Mapping(
            locator,
            locator.Place switch
            {
                Place.Value => _valueFields.Add(locator.Path),
                Place.KeyField => _keyFields.Add(locator.Path),
                _ => null,
            },
            Encoding.UTF8.GetBytes(locator.Place == Place.Topic ? _settings.Topic : locator.Argument));
    }

    private bool Scan(JsonPicker fields, ReadOnlySpan<byte> bytes, Headers? headers, bool isKey)
    {
        var (part, malformed) = isKey ? ("key", RejectReasons.BadKey) : ("value", RejectReasons.Malformed);
        if (fields.IsEmpty)
        {
            return true;
        }

        if (bytes.IsEmpty)
        {
            return Fail(isKey ? malformed : RejectReasons.Incomplete, $"The record has no {part}.");
        }

        // JSON needs no schema to be read, and a topic with Avro values may still have JSON keys.
        var (framed, prefix) = (isKey ? _framedKeys : _framedValues, SchemaId.Read(bytes));
        var header = framed is null ? null : Header(headers, isKey ? SchemaId.KeyHeader : SchemaId.ValueHeader);
        if (framed is null || (isKey && prefix is null && header is null))
        {
            bytes = bytes[(prefix?.Length ?? 0)..];
        }
        else if (framed.ToJson(bytes, header, out bytes) is { } fault)
        {
            _fault = fault;
            return false;
        }

        try
        {
            fields.Scan(bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[3..] : bytes);
            return true;
        }
        catch (JsonException error)
        {
            // Python writes NaN and Infinity bare, which is not JSON, but the sender should hear what is really wrong.
            var rest = bytes[(int)Math.Min(error.BytePositionInLine ?? 0, bytes.Length)..];
            return rest.StartsWith("NaN"u8) || rest.StartsWith("Infinity"u8)
                ? Fail(RejectReasons.NonFinite, $"The {part} holds NaN or Infinity.")
                : framed is null && prefix is not null
                ? Fail(malformed, $"The {part} is not JSON. It starts as Avro does: if it is, set format: avro.")
                : Fail(malformed, $"The {part} is not valid JSON: {error.Message.Split(" LineNumber:")[0]}");
        }
    }

    private bool ReadId(ReadOnlySpan<byte> key, ReadOnlySpan<byte> value, Headers? headers, out string id)
    {
        id = "";
        if (_id.Find(key, headers, out var text) != Found.Text || text.IsEmpty)
        {
            return Fail(RejectReasons.BadKey, $"{_id.Locator} should hold the id, but is missing, empty or not text.");
        }

        if (_id.Locator.Place == Place.Key && HasSchema(key, value, headers))
        {
            return Fail(
                RejectReasons.BadKey, "The key has a schema. Map the id to key:$, or to key:FIELD for a record.");
        }

        id = _ids.Get(IsAvroBytes(_id, text) ? text[1..] : text) ?? "";
        return id.Length > 0
            || Fail(RejectReasons.BadKey, $"{_id.Locator} is not UTF-8 text of at most {IdCache.MaxIdBytes} bytes.");
    }

    // Beside a value without a schema, a key that starts like a schema's id is taken for what it is: a binary key.
    private bool HasSchema(ReadOnlySpan<byte> key, ReadOnlySpan<byte> value, Headers? headers) => _framedKeys is null
        ? SchemaId.Read(key) is not null && SchemaId.Read(value) is not null
        : key[0] == 0 || SchemaId.Read(key) is not null || Header(headers, SchemaId.KeyHeader) is not null;

    private bool IsAvroBytes(Mapping mapping, ReadOnlySpan<byte> text) =>
        _framedValues is not null && mapping.Field is not null && text is [AvroTranscoder.BytesMark, ..];

    private bool ReadNumber(Mapping mapping, ReadOnlySpan<byte> key, Headers? headers, out double number)
    {
        number = 0;
        return mapping.Find(key, headers, out var text) switch
        {
            Found.Other => Fail(RejectReasons.Malformed, $"{mapping.Locator} is not a number."),
            _ when text.IsEmpty => Fail(RejectReasons.Incomplete, $"{mapping.Locator} is missing, null or empty."),
            _ when IsAvroBytes(mapping, text) => Fail(
                RejectReasons.Malformed,
                $"{mapping.Locator} is bytes, not a number. A decimal needs a precision of at least its scale."),
            _ when PlainNumber.TryRead(text, '.', out number) => true,
            _ when !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) =>
                Fail(RejectReasons.Malformed, $"{mapping.Locator} is {Quote(text)}, which is not a number."),
            _ => double.IsFinite(number)
                || Fail(RejectReasons.NonFinite, $"{mapping.Locator} is {Quote(text)}, which is not a finite number."),
        };
    }

    private bool ReadTime(ReadOnlySpan<byte> key, Headers? headers, Timestamp timestamp, out DateTimeOffset? time)
    {
        time = null;
        var found = _time.Find(key, headers, out var text);
        if (found == Found.Nothing)
        {
            // A time that was mapped by hand must be there, or a misspelt path would quietly give arrival times.
            if (_settings.Time is not null && _time.Locator.Place != Place.Timestamp)
            {
                return Fail(RejectReasons.Incomplete, $"{_time.Locator} should hold the time, but is missing or null.");
            }

            // When history was sent says nothing about when it happened.
            var stamped =
                timestamp is { Type: not TimestampType.NotAvailable, UnixTimestampMs: >= 0 } && Era == Era.Live;
            time = stamped ? EpochTime.From(timestamp.UnixTimestampMs, EpochUnit.Milliseconds) : null;
            return true;
        }

        time = IsoTime.Parse(text);
        if (time is null && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var count))
        {
            time = EpochTime.From(count, _settings.TimeUnit);
        }

        return time is not null || Fail(
            RejectReasons.Malformed,
            $"{_time.Locator} is {(found == Found.Text ? Quote(text) + ", which is " : "")}not a time. Send ISO "
            + "8601 or a count since 1970; a count from before 1973 needs timeUnit.");
    }

    private bool Fail(string reason, string detail)
    {
        _fault = Decoded.Reject(reason, detail);
        return false;
    }

    private enum Found
    {
        Nothing,
        Text,
        Other,
    }

    private sealed record Mapping(Locator Locator, JsonPicker.Field? Field, byte[] Constant)
    {
        public Found Find(ReadOnlySpan<byte> key, Headers? headers, out ReadOnlySpan<byte> text)
        {
            if (Field is not null)
            {
                var scalar = Field.Token is JsonTokenType.Number or JsonTokenType.String;
                text = scalar ? Field.Text : default;
                return scalar ? Found.Text
                    : Field.Token is JsonTokenType.None or JsonTokenType.Null ? Found.Nothing
                    : Found.Other;
            }

            text = Locator.Place switch
            {
                Place.Key => key,
                Place.Header => Header(headers, Locator.Argument),
                _ => Constant,
            };
            return text.IsEmpty ? Found.Nothing : Found.Text;
        }
    }
}
