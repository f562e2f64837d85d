using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace DependenceMonitor.Cli.Tests;

/// <summary>The real routes and exporters on a loopback port, in front of a <see cref="StagedWorker"/>.</summary>
internal sealed class StagedHost : IAsyncDisposable
{
    private readonly WebApplication _app;

    private StagedHost(TelemetrySettings telemetry, string pathBase)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Logging.AddProvider(new WarningLog(Warnings));
        builder.Services.AddRouting().AddSingleton<Streaming.IWorkerView>(Worker);
        builder.Services.AddDashboard().AddTelemetry(telemetry);
        _app = builder.Build();

        // Like a proxy that serves the worker under a path, and answers 502 while it cannot reach it.
        _app.UsePathBase(pathBase).Use(next => context =>
            Reachable && context.Request.PathBase == pathBase
                ? next(context)
                : Results.StatusCode(502).ExecuteAsync(context));
        _app.UseRouting();
        _app.MapDashboard();
        _app.MapMetrics();
    }

    public StagedWorker Worker { get; } = new();

    public HttpClient Client { get; } = new();

    public ConcurrentQueue<string> Warnings { get; } = [];

    public bool Reachable { get; set; } = true;

    public string Address => Client.BaseAddress!.ToString();

    public static async Task<StagedHost> StartAsync(TelemetrySettings? telemetry = null, string pathBase = "")
    {
        var host = new StagedHost(telemetry ?? new(), pathBase);
        await host._app.StartAsync();
        host.Client.BaseAddress = new Uri($"{host._app.Urls.Single()}{pathBase}/");
        return host;
    }

    public Task<HttpResponseMessage> GetAsync(string path) => Client.GetAsync(path);

    public Task<string> TextAsync(string path) => Client.GetStringAsync(path);

    public async Task<JsonElement> JsonAsync(string path) => JsonElement.Parse(await TextAsync(path));

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await _app.DisposeAsync();
        Worker.Dispose();
    }

    private sealed class WarningLog(ConcurrentQueue<string> lines) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception,
            Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                lines.Enqueue($"{formatter(state, exception)}{exception}");
            }
        }

        public void Dispose()
        {
        }
    }
}
