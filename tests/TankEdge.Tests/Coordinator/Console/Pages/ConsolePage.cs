using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace TankEdge.Tests.Coordinator.Console.Pages;

/// <summary>
/// The console in a browser, found by roles and labels as a person finds it. It ends by failing on any script error.
/// </summary>
internal sealed class ConsolePage : IAsyncDisposable
{
    // Far beyond any load; it only ends a test that has failed.
    private const float PatienceMs = 60_000;

    private readonly ConcurrentQueue<string> errors = [];

    public ConsolePage(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        page.PageError += (_, error) => errors.Enqueue(error);
        page.Dialog += (_, dialog) => errors.Enqueue($"A script opened a dialog: {dialog.Message}");

        // A breach of the Content-Security-Policy arrives here too. Some tests have the API refuse or fail on purpose.
        page.Console += (_, message) =>
        {
            bool isFromApi =
                message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal)
                && message.Location.Contains("/api/", StringComparison.Ordinal);
            if (message.Type == "error" && !isFromApi)
                errors.Enqueue(message.Text);
        };
    }

    public IPage Page { get; }

    public ILocator Dialog => Page.GetByRole(AriaRole.Dialog);

    /// <summary>The latest one, also once it has faded.</summary>
    public ILocator Notice => Page.GetByRole(AriaRole.Status, new() { IncludeHidden = true });

    public ILocator Banner => Page.Locator("#connection");

    public ILocator Summary => Page.Locator("#summary");

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name });

    /// <summary>By its whole name, which is also a part of the buttons of the alarm "Records unconfirmed".</summary>
    public ILocator Confirm => Page.GetByRole(AriaRole.Button, new() { Name = "Confirm", Exact = true });

    public ILocator Field(string label) => Page.GetByLabel(label);

    public ILocator Panel(string title) =>
        Page.Locator("section", new() { Has = Page.GetByRole(AriaRole.Heading, new() { Name = title }) });

    public ILocator Rows(string table) => Page.GetByRole(AriaRole.Table, new() { Name = table }).Locator("tbody tr");

    public ILocator Row(string table, string text) => Rows(table).Filter(new() { HasText = text });

    /// <summary>A tank in the drawing.</summary>
    public ILocator Box(string tank) => Page.Locator("a.box", new() { HasText = tank });

    public ILocator Fact(string label) => Page.Locator($"dt:text-is('{label}') + dd");

    public Task GoAsync(ConsoleRig console, string screen = "") => Page.GotoAsync($"{console.Address}#/{screen}");

    public async Task LogInAsync(string user, string password = ConsoleRig.Password)
    {
        await Dialog.GetByLabel("Name").FillAsync(user);
        await Field("Password").FillAsync(password);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Presses Tab until the focus is there.</summary>
    public async Task TabToAsync(ILocator target)
    {
        for (int presses = 0; !await target.EvaluateAsync<bool>("node => node === document.activeElement"); presses++)
        {
            Assert.True(presses < 60, "The keyboard does not reach it.");
            await Page.Keyboard.PressAsync("Tab");
        }
    }

    /// <summary>Nothing that axe-core objects to, and no scrolling sideways.</summary>
    public async Task AssertUsableAsync()
    {
        Assert.Empty((await Page.RunAxe()).Violations.Select(found => $"{found.Id}: {found.Nodes[0].Html}"));
        Assert.Equal(
            0,
            await Page.EvaluateAsync<int>("Math.max(document.documentElement.scrollWidth - innerWidth, 0)")
        );
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(errors);
    }
}

internal static class LocatorExpectations
{
    /// <summary>Waits until the text is there.</summary>
    public static Task ShowsAsync(this ILocator place, string text) =>
        Assertions.Expect(place).ToContainTextAsync(text);

    public static Task MatchesAsync(this ILocator place, string pattern) =>
        Assertions.Expect(place).ToContainTextAsync(new Regex(pattern));

    public static Task CountsAsync(this ILocator places, int count) =>
        Assertions.Expect(places).ToHaveCountAsync(count);
}
