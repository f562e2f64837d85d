using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace DependenceMonitor.Cli.Tests;

/// <summary>Derives the JSON Schema of the settings file from the records that the program binds it to.</summary>
internal sealed class SettingsSchema
{
    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly JsonObject _definitions = [];

    public static string Text()
    {
        var writer = new SettingsSchema();
        var schema = writer.Section(typeof(ServiceSettings));
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", "depmon settings");
        schema["$defs"] = writer._definitions;
        return schema.ToJsonString(Layout) + "\n";
    }

    private static JsonObject Reference(string name) => new() { ["$ref"] = $"#/$defs/{name}" };

    private static JsonObject Scalar(Type type, RangeAttribute? range)
    {
        JsonObject schema = Type.GetTypeCode(type) switch
        {
            _ when ScalarSetting.Choices(type) is { } choices =>
                new() { ["enum"] = new JsonArray([.. choices.Select(choice => JsonValue.Create(choice.Name))]) },
            TypeCode.Boolean => new() { ["type"] = "boolean" },
            TypeCode.Double => new() { ["type"] = "number" },
            TypeCode.Int32 or TypeCode.Int64 => new() { ["type"] = "integer" },
            TypeCode.String => new() { ["type"] = new JsonArray("string", "number", "boolean") },
            _ => new() { ["type"] = "string", ["pattern"] = ScalarSetting.DurationPattern },
        };
        if (range is not null)
        {
            schema["minimum"] = Convert.ToDouble(range.Minimum, CultureInfo.InvariantCulture);
            schema["maximum"] = Convert.ToDouble(range.Maximum, CultureInfo.InvariantCulture);
        }

        return schema;
    }

    private JsonObject Section(Type type)
    {
        var properties = new JsonObject();
        foreach (var property in SettingProperty.Keyed(type))
        {
            // A pair's settings can stand in three places, so each is defined once.
            properties[property.Key] = property.Info.DeclaringType == typeof(Streaming.PairSettings)
                ? Define(property.Key, () => Property(property))
                : Property(property);
        }

        var schema =
            new JsonObject { ["type"] = "object", ["additionalProperties"] = false, ["properties"] = properties };
        if (SettingProperty.Of(type).Where(property => property.IsRequired).ToList() is [_, ..] required)
        {
            schema["required"] = new JsonArray([.. required.Select(property => JsonValue.Create(property.Key))]);
        }

        return schema;
    }

    private JsonObject Property(SettingProperty property)
    {
        var schema = Of(property.Type, property.Range);
        schema.Insert(0, "description", property.Description);
        return schema;
    }

    private JsonObject Of(Type type, RangeAttribute? range = null)
    {
        if (SettingProperty.ItemOf(type, typeof(IReadOnlyList<>)) is { } item)
        {
            var list = new JsonObject { ["type"] = "array", ["items"] = Of(item) };
            if (ScalarSetting.Handles(item))
            {
                list["type"] = new JsonArray("array", "string");
            }
            else if (SettingProperty.Find(item, "id") is not null)
            {
                (list["type"], list["additionalProperties"]) = (new JsonArray("array", "object"), Of(item));
            }

            return list;
        }

        if (SettingProperty.ItemOf(type, typeof(IReadOnlyDictionary<,>)) is { } value)
        {
            return new JsonObject { ["type"] = "object", ["additionalProperties"] = Of(value) };
        }

        return ScalarSetting.Handles(type) ? Scalar(type, range) : Define(type.Name, () => Section(type));
    }

    private JsonObject Define(string name, Func<JsonObject> schema)
    {
        _definitions[name] ??= schema();
        return Reference(name);
    }
}
