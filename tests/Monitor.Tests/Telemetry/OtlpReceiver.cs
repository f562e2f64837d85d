using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace DependenceMonitor.Cli.Tests;

/// <summary>
/// Accepts OTLP on loopback, over gRPC and over HTTP. Protobuf leaves strings readable, so it keeps text.
/// </summary>
internal sealed class OtlpReceiver : IAsyncDisposable
{
    private readonly ConcurrentQueue<(string Path, string Body)> _requests = [];
    private readonly WebApplication _app;

    public OtlpReceiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(System.Net.IPAddress.Loopback, 0, port => port.Protocols = HttpProtocols.Http2);
            kestrel.Listen(System.Net.IPAddress.Loopback, 0, port => port.Protocols = HttpProtocols.Http1);
        });
        _app = builder.Build();
        _app.Run(ReceiveAsync);
    }

    public string GrpcAddress => _app.Urls.First();

    public string HttpAddress => _app.Urls.Last();

    public Task StartAsync() => _app.StartAsync();

    /// <summary>Whether one request to the path held all the texts.</summary>
    public bool Got(string path, params string[] texts) => _requests.Any(
        request => request.Path == path && texts.All(text => request.Body.Contains(text, StringComparison.Ordinal)));

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private async Task ReceiveAsync(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body, Encoding.Latin1);
        _requests.Enqueue((context.Request.Path, await reader.ReadToEndAsync()));
        context.Response.ContentType = context.Request.ContentType;
        if (context.Request.ContentType == "application/grpc")
        {
            // An empty message: one byte for "not compressed", and four for its length.
            await context.Response.Body.WriteAsync(new byte[5]);
            context.Response.AppendTrailer("grpc-status", "0");
        }
    }
}
