using PuppeteerSharp;

[assembly: AssemblyFixture(typeof(DependenceMonitor.Cli.Tests.Chromium))]

namespace DependenceMonitor.Cli.Tests;

/// <summary>One headless browser for all tests, started by the first that needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private readonly Lock _gate = new();
    private Task<IBrowser>? _browser;

    public async ValueTask DisposeAsync()
    {
        if (_browser is { IsCompletedSuccessfully: true })
        {
            await (await _browser).DisposeAsync();
        }
    }

    /// <summary>Opens a tab in a window of its own. Without a browser, the test is skipped.</summary>
    internal async Task<Tab> OpenAsync(string address)
    {
        var path = OutsideTool.Require("chromium", "chromium-browser", "google-chrome");
        lock (_gate)
        {
            _browser ??= Puppeteer.LaunchAsync(new LaunchOptions
            {
                ExecutablePath = path,
                Timeout = (int)Eventually.Patience.TotalMilliseconds,
                DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
                Args =
                [
                    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                    "--disable-component-update", "--disable-sync",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            });
        }

        var window = await (await _browser).CreateBrowserContextAsync();
        var tab = new Tab(await window.NewPageAsync());
        await tab.Page.GoToAsync(address);
        return tab;
    }
}
