using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace DependenceMonitor.Cli.Tests;

/// <summary>A real Prometheus with the settings and rules of <c>deploy/</c>, pointed at one worker.</summary>
internal sealed partial class PrometheusServer : IDisposable
{
    private readonly TaskCompletionSource<string> _address = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly HttpClient _client = new();
    private readonly DirectoryInfo _folder;
    private readonly Process _process;

    public PrometheusServer(Uri worker)
    {
        var program = OutsideTool.Require("prometheus");
        _folder = Directory.CreateTempSubdirectory("depmon-prometheus");
        var settings = File.ReadAllText(Repository.PathOf("deploy/prometheus/prometheus.yml"));
        File.WriteAllText(
            Path.Combine(_folder.FullName, "prometheus.yml"), Intervals().Replace(settings, "_interval: 2s")
            .Replace("worker:9464", worker.Authority, StringComparison.Ordinal));
        File.Copy(Repository.PathOf("deploy/prometheus/rules.yml"), Path.Combine(_folder.FullName, "rules.yml"));
        _process = Process.Start(new ProcessStartInfo(
            program, ["--config.file=prometheus.yml", "--storage.tsdb.path=data", "--web.listen-address=127.0.0.1:0"])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardError = true,
        })!;
        _process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is null)
            {
                _address.TrySetException(new InvalidOperationException("Prometheus stopped."));
            }
            else if (ListeningOn().Match(line.Data) is { Success: true } match)
            {
                _address.TrySetResult(match.Groups[1].Value);
            }
        };
        _process.BeginErrorReadLine();
    }

    /// <summary>Whether a query gives at least one number.</summary>
    public async Task<bool> HasDataAsync(string query) =>
        await AskAsync($"query?query={Uri.EscapeDataString(query)}") is { } data
        && data.GetProperty("result").EnumerateArray().Any(series =>
            series.GetProperty("value")[1].GetString() != "NaN");

    /// <summary>The data of an answer of the HTTP API, or null while the server is starting.</summary>
    public async Task<JsonElement?> AskAsync(string path)
    {
        var address = await _address.Task.WaitAsync(Eventually.Patience);
        using var response = await _client.GetAsync($"http://{address}/api/v1/{path}");
        if (response.StatusCode == System.Net.HttpStatusCode.ServiceUnavailable)
        {
            return null;
        }

        var body = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, $"{path}: {body}");
        return JsonElement.Parse(body).GetProperty("data");
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _client.Dispose();
        _folder.Delete(recursive: true);
    }

    [GeneratedRegex(@"_interval: \w+")]
    private static partial Regex Intervals();

    [GeneratedRegex(@"Listening on.*address=(127\.0\.0\.1:[1-9]\d*)")]
    private static partial Regex ListeningOn();
}
