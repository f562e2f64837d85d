using System.Globalization;
using System.Text.Json;

namespace DependenceMonitor.Cli;

/// <summary>Reads query strings and writes JSON answers.</summary>
internal static class Requests
{
    public static string? Text(this HttpRequest request, string name) => request.Query[name].FirstOrDefault();

    /// <exception cref="BadHttpRequestException">The value is not a whole number of 0 or more.</exception>
    public static int? Count(this HttpRequest request, string name) => request.Text(name) switch
    {
        null => null,
        var text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) => count,
        _ => throw new BadHttpRequestException($"\"{name}\" must be a whole number of 0 or more, as in ?{name}=20."),
    };

    public static IResult Json(Action<Utf8JsonWriter> write) => Json(ChartJson.Render(write));

    public static IResult Json(byte[] json) => Results.Bytes(json, "application/json; charset=utf-8");
}
