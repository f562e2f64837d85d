using System.Collections.Concurrent;
using PuppeteerSharp;

[assembly: AssemblyFixture(typeof(DependenceMonitor.Cli.Tests.Chromium))]

namespace DependenceMonitor.Cli.Tests;

/// <summary>One headless browser for all tests, started by the first that needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    // Only a hang reaches this.
    internal const int PatienceMs = 180_000;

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
                Timeout = PatienceMs,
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

/// <summary>A page, with every error that it logged and every address that it asked for.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public Tab(IPage page)
    {
        Page = page;
        page.DefaultTimeout = page.DefaultNavigationTimeout = Chromium.PatienceMs;
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Request += (_, request) => Requests.Enqueue(request.Request.Url);
        page.Console += (_, console) =>
        {
            if (console.Message.Type == ConsoleType.Error)
            {
                Errors.Enqueue(console.Message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Errors { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public Task<string[]> TextsAsync(string selector) => Page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(element => element.textContent)", selector);

    /// <summary>Waits until a visible element holds the text.</summary>
    public Task SeeAsync(string selector, string text) => WaitAsync(
        """
        (selector, text) => [...document.querySelectorAll(selector)]
          .some(element => element.checkVisibility({ visibilityProperty: true }) && element.innerText.includes(text))
        """,
        selector,
        text);

    /// <summary>Waits until that many canvases hold colour, which axes and grids alone do not.</summary>
    public Task SeeChartsAsync(string selector, int count) => WaitAsync(
        """
        (selector, count) => [...document.querySelectorAll(`${selector} canvas`)].filter(canvas => {
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          return data.filter((red, i) => i % 4 === 0 && data[i + 3] > 200 && Math.abs(red - data[i + 2]) > 80).length > 10;
        }).length === count
        """,
        selector,
        count);

    public async ValueTask DisposeAsync() => await Page.BrowserContext.CloseAsync();

    private async Task WaitAsync(string condition, params object[] arguments)
    {
        for (var clock = System.Diagnostics.Stopwatch.StartNew(); clock.ElapsedMilliseconds < Chromium.PatienceMs;)
        {
            if (await Page.EvaluateFunctionAsync<bool>(condition, arguments))
            {
                return;
            }

            await Task.Delay(150);
        }

        Assert.Fail($"Never saw {string.Join(", ", arguments)}.\n{string.Join('\n', [.. Errors, .. await TextsAsync("main")])}");
    }
}
