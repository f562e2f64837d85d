using System.Collections.Concurrent;
using PuppeteerSharp;

namespace DependenceMonitor.Cli.Tests;

/// <summary>A page, with every error that it logged and every address that it asked for.</summary>
internal sealed class Tab : IAsyncDisposable
{
    public Tab(IPage page)
    {
        Page = page;
        page.DefaultTimeout = page.DefaultNavigationTimeout = (int)Eventually.Patience.TotalMilliseconds;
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
          const coloured = (red, i) => i % 4 === 0 && data[i + 3] > 200 && Math.abs(red - data[i + 2]) > 80;
          return data.filter(coloured).length > 10;
        }).length === count
        """,
        selector,
        count);

    public async ValueTask DisposeAsync() => await Page.BrowserContext.CloseAsync();

    private Task WaitAsync(string condition, params object[] arguments) => Eventually.HoldsAsync(
        () => Page.EvaluateFunctionAsync<bool>(condition, arguments),
        () => $"Never saw {string.Join(", ", arguments)}.\n{string.Join('\n', Errors)}");
}
