using Microsoft.Playwright;

namespace TankEdge.Tests.Coordinator.Console.Pages;

[Collection(nameof(ConsoleBrowserTests))]
public sealed class LockBrowserTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task An_open_page_locks_unless_a_person_uses_it_and_wrong_passwords_lock_that_person_out()
    {
        await using ConsolePage ui = await chromium.NewPageAsync();
        await using ClockedConsole console = await ClockedConsole.StartAsync(
            "idleLockS: 600, failedLogInsMax: 1, lockOutS: 120"
        );
        await ui.Page.GotoAsync($"{console.Server.Address}#/tanks/P1");
        await ui.LogInAsync("victor");
        await ui.Panel("Manual control").ShowsAsync("A viewer may only look.");
        async Task PassAndPollAsync(int seconds)
        {
            console.Clock.Advance(TimeSpan.FromSeconds(seconds));
            IRequest poll = await ui.Page.WaitForRequestAsync("**/api/tanks/P1");
            Assert.Equal(200, (await poll.ResponseAsync())?.Status);
        }

        await PassAndPollAsync(500);
        await ui.Page.RunAndWaitForResponseAsync(() => ui.Page.Keyboard.PressAsync("Shift"), "**/session/activity");
        await PassAndPollAsync(500);
        console.Clock.Advance(TimeSpan.FromSeconds(100));
        await ui.Dialog.MatchesAsync(@"after 10\smin without activity");
        await ui.Banner.ShowsAsync("All values are stale");

        await ui.LogInAsync("victor", "wrong");
        await ui.Dialog.ShowsAsync("The name or the password is wrong.");
        await ui.LogInAsync("victor");
        await ui.Dialog.ShowsAsync("Try again in 2 minutes.");
        console.Clock.Advance(TimeSpan.FromSeconds(120));
        await ui.LogInAsync("victor");
        await ui.Dialog.CountsAsync(0);
    }
}
