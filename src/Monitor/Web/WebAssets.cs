using System.Collections.Frozen;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace DependenceMonitor.Cli;

/// <summary>The files of <c>Web/Assets</c>, which are embedded in the program under their bare names.</summary>
internal static class WebAssets
{
    private const string Prefix = "web/";

    private static readonly FileExtensionContentTypeProvider Types = new();

    private static readonly FrozenDictionary<string, byte[]> Files = typeof(WebAssets).Assembly
        .GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Prefix.Length..], Load);

    public static string Text(string name) => Encoding.UTF8.GetString(Files[name]);

    public static IResult Serve(string name) =>
        Files.TryGetValue(name, out var bytes) && Types.TryGetContentType(name, out var type)
            ? Results.Bytes(
                bytes,
                $"{type}; charset=utf-8",
                entityTag: new EntityTagHeaderValue($"\"{Convert.ToHexStringLower(SHA256.HashData(bytes), 0, 8)}\""))
            : Results.NotFound();

    private static byte[] Load(string resource)
    {
        using var stream = typeof(WebAssets).Assembly.GetManifestResourceStream(resource)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
