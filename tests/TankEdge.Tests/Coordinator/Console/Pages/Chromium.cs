using Microsoft.Playwright;

namespace TankEdge.Tests.Coordinator.Console.Pages;

/// <summary>
/// One browser for the tests of a class. It starts when it is first needed, so that a missing one skips them.
/// </summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Offline =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ];

    private IPlaywright? driver;
    private IBrowser? browser;

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        driver?.Dispose();
    }

    /// <summary>A page with cookies of its own, in a zone that is not UTC.</summary>
    internal async Task<ConsolePage> NewPageAsync(int width = 1440)
    {
        string path = Peers.Program("chromium", "chromium");
        driver ??= await Playwright.CreateAsync();
        browser ??= await driver.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = Offline });
        return new ConsolePage(
            await browser.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = width, Height = 900 },
                    TimezoneId = "Europe/Luxembourg",
                }
            )
        );
    }
}
