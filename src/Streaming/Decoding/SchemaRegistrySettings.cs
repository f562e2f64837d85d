using System.Collections.ObjectModel;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace DependenceMonitor.Streaming;

/// <summary>How to reach a Confluent Schema Registry.</summary>
internal sealed record SchemaRegistrySettings : IValidatableObject
{
    [Description("The registry's address, or several separated by commas.")]
    public required string Url { get; init; }

    [Description("Settings of Confluent's registry client, such as schema.registry.basic.auth.user.info.")]
    public IReadOnlyDictionary<string, string> Client { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (!Url.Split(',').All(IsHttp))
        {
            yield return new("The address must start with http:// or https://.", [nameof(Url)]);
        }
    }

    private static bool IsHttp(string text) =>
        Uri.TryCreate(text.Trim(), UriKind.Absolute, out var address) && address.Scheme is "http" or "https";
}
