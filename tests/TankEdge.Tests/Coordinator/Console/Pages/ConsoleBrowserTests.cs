using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Simulation.Plant;
using TankEdge.Simulation.Scenarios;
using static Microsoft.Playwright.Assertions;

namespace TankEdge.Tests.Coordinator.Console.Pages;

/// <summary>
/// The pages in Chromium, in front of real edges on Modbus and MQTT. They run alone, because a page whose server is
/// starved for five seconds rightly takes its connection for lost.
/// </summary>
[Collection(nameof(ConsoleBrowserTests))]
[CollectionDefinition(nameof(ConsoleBrowserTests), DisableParallelization = true)]
public sealed class ConsoleBrowserTests(Chromium chromium) : IClassFixture<Chromium>
{
    private const int T2 = 1;
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task An_operator_logs_in_and_moves_a_valve_by_keyboard_alone()
    {
        await using ConsolePage ui = await chromium.NewPageAsync();
        await using ConsoleRig console = await ConsoleRig.StartAsync(
            ConsoleRig.Users,
            "sites: {T2: {interlocks: {openingMax: 0.9}}}"
        );
        IKeyboard keys = ui.Page.Keyboard;
        await ui.GoAsync(console);
        await Expect(ui.Dialog.GetByLabel("Name")).ToBeFocusedAsync();
        await keys.TypeAsync("olga");
        await keys.PressAsync("Tab");
        await keys.TypeAsync("wrong\n");
        await ui.Dialog.ShowsAsync("The name or the password is wrong.");
        await keys.TypeAsync($"{ConsoleRig.Password}\n");
        await ui.TabToAsync(ui.Box("T2"));
        await keys.PressAsync("Enter");
        await ui.TabToAsync(ui.Button("Set to manual"));

        async Task SetAsync(string percent)
        {
            await keys.PressAsync("Enter");
            await ui.TabToAsync(ui.Field("Opening (0 to 100 %)"));
            await keys.TypeAsync(percent);
            await PassAsync(console, ui, minutes: 1);

            // The second Enter must not confirm.
            await keys.TypeAsync("\n\n");
            await ui.Dialog.ShowsAsync($"Hold T2 at an opening of {percent} % for 1 h?");
            await ui.TabToAsync(ui.Confirm);
            await keys.PressAsync("Enter");
            await ui.Notice.ShowsAsync($"T2: Manual opening of {percent} % for 60 min. Sent, and waiting");
            await Expect(ui.Notice).ToBeVisibleAsync();
            await console.PassAsync(minutes: 5);
        }

        await SetAsync("42");
        await ui.Notice.ShowsAsync("Accepted by the edge.");
        await ui.Fact("Mode").ShowsAsync("Manual");
        Assert.Equal(0.42, console.Rig.World.Sewer.Nodes[T2].Opening, 1e-6);
        await SetAsync("95");
        await ui.Panel("Manual control")
            .ShowsAsync("Limited by the edge. Interlock: the opening is at its limit of 90 %.");
        Assert.Equal(0.9, console.Rig.World.Sewer.Nodes[T2].Opening, 1e-6);

        await ui.TabToAsync(ui.Button("Back to automatic"));
        await keys.PressAsync("Enter");
        await ui.TabToAsync(ui.Confirm);
        await keys.PressAsync("Enter");
        await ui.Notice.ShowsAsync("Back to automatic control. Sent");
        await console.PassAsync(minutes: 2);
        Assert.NotEqual(Mode.Manual, console.Rig.DecisionAt(T2).Mode);
    }

    [Fact]
    public async Task Each_outlet_is_shown_and_overruled_alone_and_a_sites_own_alarm_is_acknowledged()
    {
        await using ConsolePage ui = await chromium.NewPageAsync();
        await using ConsoleRig console = await ConsoleRig.StartAsync(change: _ => TwoOutlets.Scenario());
        SimulatedSite site = console.Rig.World.Sites[1];
        console.Rig.World.Sewer.Nodes[1].PouredM3s = 0.5;
        site.OwnValues[2] = 25;
        await console.PassAsync(minutes: 5);
        await ui.GoAsync(console, "tanks/T7");
        await ui.Fact("Hydrogen sulphide").ShowsAsync("25.0");
        await ui.Row("Alarms", "Gas").ShowsAsync("Hydrogen sulphide is above 10 ppm. Do not enter the tank.");
        await ui.Button("Acknowledge Gas at T7").ClickAsync();
        await ui.Notice.ShowsAsync("Acknowledge points.gas.");

        async Task SetAsync(string outlet, string percent)
        {
            await PassAsync(console, ui, minutes: 1);
            await ui.Panel($"Outlet {outlet}")
                .GetByRole(AriaRole.Button, new() { Name = "Set to manual" })
                .ClickAsync();
            await ui.Field("Opening (0 to 100 %)").FillAsync(percent);
            await ui.Page.Keyboard.PressAsync("Enter");
            await ui.Confirm.ClickAsync();
            await ui.Notice.ShowsAsync($"T7: {outlet}: Manual opening of {percent} % for 60 min.");
            await console.PassAsync(minutes: 4);
        }

        await SetAsync("emptying", "50");
        await ui.Panel("Outlet emptying").MatchesAsync("ModeManual.*Accepted by the edge");
        await ui.Panel("Outlet throttle").ShowsAsync("ModeCoordinated");
        await SetAsync("throttle", "0");
        await ui.Panel("Outlet throttle")
            .ShowsAsync("Limited by the edge. Interlock: the opening is at its limit of 10 %.");
        Assert.Equal([0.1, 0.5], site.Outlets.Select(outlet => Math.Round(outlet.Opening, 4)));
        await ui.Row("Alarms", "Gas").ShowsAsync("Acknowledged");
        await ui.AssertUsableAsync();
    }

    [Fact]
    public async Task A_storm_and_a_lost_link_show_live_and_alarms_are_acknowledged_and_shelved()
    {
        await using ConsolePage ui = await chromium.NewPageAsync();
        await using ConsoleRig console = await ConsoleRig.StartAsync(otherKeys: "stormMm: 0");
        await ui.GoAsync(console);
        await ui.Summary.ShowsAsync("No active alarm");
        await ui.Field("Tank to disturb").SelectOptionAsync("T3");
        foreach (string disturbance in (string[])["Cut link", "Jam valve", "Start cloudburst"])
            await ui.Page.RunAndWaitForResponseAsync(() => ui.Button(disturbance).ClickAsync(), "**/api/sandbox");
        await PassAsync(console, ui, minutes: 30);

        // The cloudburst is 12 mm in half an hour.
        await ui.Panel("Rain").ShowsAsync("24.0 mm/h");
        await ui.Box("T3").MatchesAsync(@"No link, (29|30)\smin");
        await ui.Summary.ShowsAsync("1 out of reach");
        await Expect(ui.Row("Tanks", "T3")).ToHaveCSSAsync("font-style", "italic");
        await Expect(ui.Row("Tanks", "T2")).ToHaveCSSAsync("font-style", "normal");
        await ui.Box("T2").MatchesAsync(@"Full in \d+\smin");
        await console.PassAsync(minutes: 8);
        await ui.Box("T2").MatchesAsync(@"100\s%.*Spilling");
        await ui.AssertUsableAsync();
        await ui.Button("Restore link").ClickAsync();

        await ui.GoAsync(console, "alarms");
        await ui.Row("Alarms", "T2").Filter(new() { HasText = "Overflow" }).ShowsAsync("Suppressed by design");
        await console.PassAsync(minutes: 2);
        ILocator stuck = ui.Row("Alarms", "T3").Filter(new() { HasText = "Valve stuck" });
        foreach (
            (string button, string state) in ((string, string)[])
                [("Acknowledge", "Acknowledged"), ("Shelve…", "Shelved"), ("Unshelve", "Unacknowledged")]
        )
        {
            await ui.Button($"{button} Valve stuck at T3").ClickAsync();
            if (button == "Shelve…")
                await ui.Dialog.GetByRole(AriaRole.Button, new() { Name = "Shelve" }).ClickAsync();
            await ui.Notice.MatchesAsync($"T3: {button.TrimEnd('…')} valve.stuck.* Sent");
            await console.PassAsync(minutes: 2);
            await ui.Notice.ShowsAsync("Accepted by the edge.");
            await stuck.ShowsAsync(state);
        }

        await ui.Button("Acknowledge this page").ClickAsync();
        await ui.Dialog.GetByRole(AriaRole.Button, new() { Name = "Acknowledge" }).ClickAsync();
        await ui.Notice.ShowsAsync("Each alarm's state changes");
        await console.PassAsync(minutes: 4);
        await stuck.ShowsAsync("Acknowledged");

        using ApiClient api = await console.ClientAsync();
        await console.UntilAsync(async () => (await api.GetAsync("spills?tank=T2"))["entries"].GetArrayLength() > 0);
        await ui.GoAsync(console, "spills");
        await ui.Page.Locator("select").SelectOptionAsync("T2");
        await ui.Rows("Spills").CountsAsync(1);
        await ui.Rows("Spills").MatchesAsync(@"^T2\s*2024-06-01 02:\d\d\sCEST.*m³");
        IDownload sheet = await ui.Page.RunAndWaitForDownloadAsync(() =>
            ui.Page.GetByText("Download CSV").ClickAsync()
        );
        Assert.Contains(File.ReadLines(await sheet.PathAsync()), line =>
            line.StartsWith("T2,2024-06-01T00:", StringComparison.Ordinal)
        );

        await ui.Page.SetViewportSizeAsync(390, 800);
        await ui.GoAsync(console, "tanks/T2");
        await ui.Row("Events", "The tank is spilling.").First.WaitForAsync();
        await ui.Page.GetByRole(AriaRole.Img, new() { Name = "Level." }).PressAsync("ArrowLeft");
        await ui.Page.Locator(".reading").First.MatchesAsync(@"CEST: Actual \d\.\d\d\sm");
        await ui.AssertUsableAsync();
    }

    [Fact]
    public async Task A_viewer_is_refused_and_the_page_comes_back_by_itself_after_a_restart()
    {
        await using ConsolePage ui = await chromium.NewPageAsync();
        int port = Peers.FreePort();
        await using (ConsoleRig console = await ConsoleRig.StartAsync(ConsoleRig.Users, port: port))
        {
            await ui.GoAsync(console, "tanks/T2");
            await ui.LogInAsync("victor");
            await ui.Panel("Manual control").ShowsAsync("A viewer may only look.");
            await Expect(ui.Button("Set to manual")).ToBeDisabledAsync();
            await ui.Button("Set to manual").PressAsync("Enter");
            await ui.Notice.ShowsAsync("A viewer may only look.");
            await ui.Dialog.CountsAsync(0);

            // The server refuses as well, whatever the page allows.
            Assert.Equal(
                "A viewer may only look. Log in as an operator.",
                await ui.Page.EvaluateAsync<string>(
                    "import('./core/api.js').then(api => api.request('tanks/T2/manual', "
                        + "'DELETE')).catch(error => error.message)"
                )
            );
            await ui.GoAsync(console);
            await ui.Field("Find a tank").FillAsync("T5");
        }

        await ui.Banner.MatchesAsync("lost its connection.*All values are stale");
        await ui.Page.Locator("a.box.stale", new() { HasText = "Stale, " }).CountsAsync(6);
        await using ConsoleRig restarted = await ConsoleRig.StartAsync(ConsoleRig.Users, port: port);
        await ui.Dialog.ShowsAsync("Your session has ended");
        await ui.LogInAsync("olga");
        await Expect(ui.Banner).ToBeHiddenAsync();
        await ui.Page.Locator(".stale").CountsAsync(0);
        await Expect(ui.Field("Find a tank")).ToHaveValueAsync("T5");
        await ui.Button("Log out").ClickAsync();
        await ui.Dialog.ShowsAsync("Log in to TankEdge");
        await ui.Page.Locator("a.box").CountsAsync(0);
    }

    [Fact]
    public async Task In_advisory_mode_an_operator_approves_for_a_time_and_withdraws()
    {
        await using ConsolePage ui = await chromium.NewPageAsync(width: 390);
        await using ConsoleRig console = await ConsoleRig.StartAsync("control: {advisory: true}");
        await ui.GoAsync(console);
        await ui.Summary.ShowsAsync("Advisory: plans are not sent");
        await ui.Button("Approve…").ClickAsync();
        await ui.Field("For how long").SelectOptionAsync("7200");
        await ui.Button("Review").ClickAsync();
        await ui.Dialog.GetByRole(AriaRole.Button, new() { Name = "Approve" }).PressAsync("Enter");
        await ui.Notice.ShowsAsync("Coordination is approved.");
        await console.PassAsync(minutes: 10);
        await ui.Panel("Coordination").ShowsAsync("Approved by local, 1 h 50 min left.");
        await ui.Box("T2").ShowsAsync("Coordinated");
        await ui.Button("Withdraw…").ClickAsync();
        await ui.Dialog.GetByRole(AriaRole.Button, new() { Name = "Withdraw" }).PressAsync("Enter");
        await ui.Notice.ShowsAsync("withdrawn");
        await console.PassAsync(minutes: 6);
        await ui.Box("T2").ShowsAsync("Autonomous");
        await ui.AssertUsableAsync();
    }

    [Fact]
    public async Task Under_control_by_goals_a_tank_shows_each_goals_satisfaction_beside_its_prediction()
    {
        await using ConsolePage ui = await chromium.NewPageAsync();
        await using ConsoleRig console = await ConsoleRig.StartAsync("control: {strategy: fuzzy-predictive}");
        using ApiClient api = await console.ClientAsync();
        await api.SendAsync(HttpMethod.Post, "sandbox", new { disturbance = "cloudburst" });
        await console.UntilAsync(async () => (await api.GetAsync("goals"))["decisions"].GetArrayLength() > 2);
        await ui.GoAsync(console, "tanks/T2");
        await ui.Panel("Coordinator's plan").ShowsAsync("The goals are");
        ILocator ChartOf(string title) => ui.Page.Locator("figure", new() { HasText = title });
        await ChartOf("Overflow volume (% met)").Locator("path.actual").CountsAsync(1);
        await ChartOf("Overflow COD (% met)").ShowsAsync("only watched");
        await ChartOf("Level (m)").Locator("path.actual, path.predicted, path.limit").CountsAsync(3);
    }

    [Fact]
    public void A_file_cannot_name_a_tank_script()
    {
        var file = SourceFile.FromText(
            "n.yaml",
            "kind: network\nversion: 1\nid: n\n"
                + "tanks: {'<script>': {drainsTo: plant, depthM: 1, volumeM3: 1, outlet: {openFlowLps: 1}}}"
        );
        InputException refusal = Assert.Throws<InputException>(() => NetworkFile.Read(file, new ProblemList()));
        Assert.Matches("<script>. cannot be an id", refusal.Message);
    }

    [Fact]
    public async Task A_tank_named_script_and_markup_in_notes_and_reasons_stay_text()
    {
        const string Name = "<script>";
        await using ConsolePage ui = await chromium.NewPageAsync();
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The tank's journal cannot have such a folder there.");
        await using ConsoleRig console = await ConsoleRig.StartAsync(change: scenario => Renamed(scenario, "T2", Name));
        await ui.Page.RouteAsync("**/api/tanks/*", async route =>
        {
            using ApiClient api = new(console.Address);
            JsonNode detail = JsonNode.Parse((await api.GetAsync(route.Request.Url)).Text)!;
            detail["reason"] = Markup;
            await route.FulfillAsync(new() { Body = detail.ToJsonString() });
        });
        async Task AssertNoMarkupAsync() => await ui.Page.Locator("body script, img").CountsAsync(0);

        await ui.GoAsync(console);
        await ui.Row("Tanks", Name).ShowsAsync("Linked");
        await AssertNoMarkupAsync();
        await ui.Box(Name).ClickAsync();
        await Expect(ui.Page).ToHaveTitleAsync($"Tank {Name} – astlingen – TankEdge");
        await ui.Page.GetByLabel("Present state").ShowsAsync($"Why: {Markup}");
        await ui.Button("Set to manual").ClickAsync();
        await ui.Field("Note").FillAsync(Markup);
        await ui.Button("Review").ClickAsync();
        await ui.Dialog.ShowsAsync($"Hold {Name} at");
        await ui.Confirm.PressAsync("Enter");
        await ui.Notice.ShowsAsync($"{Name}: Manual opening");
        await AssertNoMarkupAsync();
        await console.PassAsync(minutes: 3);
        await ui.Page.UnrouteAllAsync(new() { Behavior = UnrouteBehavior.Wait });
        await ui.GoAsync(console, "audit");
        await ui.Row("Audit trail", $"Note: {Markup}").ShowsAsync($"{Name}: Manual opening");
        await AssertNoMarkupAsync();
    }

    [Fact]
    public async Task A_list_of_a_thousand_keeps_its_focus_and_its_scroll_position_while_its_order_changes()
    {
        await using ConsolePage ui = await chromium.NewPageAsync();
        await using ConsoleRig console = await ConsoleRig.StartAsync();
        await ui.GoAsync(console, "nowhere");
        await ui.Page.GetByText("no such page").WaitForAsync();
        await ui.Page.EvaluateAsync(
            """
            async () => {
              const list = (await import("./parts/tank-list.js")).tankList();
              const { tanks: [tank] } = await (await fetch("api/overview")).json();
              document.querySelector("main").append(list.node);
              window.fill = (shift) => list.update({
                tanks: Array.from({ length: 1000 }, (_, n) =>
                  ({ ...tank, id: `N${n}`, filling: ((n + shift) % 1000) / 1000 })),
              });
              fill(0);
            }
            """
        );
        await ui.Button("Fill").ClickAsync();
        await ui.Page.Mouse.MoveAsync(0, 0);
        ILocator link = ui.Page.GetByRole(AriaRole.Link, new() { Name = "N40", Exact = true });
        await link.FocusAsync();
        int scrolled = await ui.Page.EvaluateAsync<int>("scrollY");
        Assert.True(scrolled > 0);
        foreach ((int shift, string emptiest) in ((int, string)[])[(970, "N30"), (500, "N500"), (960, "N40")])
        {
            await ui.Page.EvaluateAsync("shift => fill(shift)", shift);
            await Expect(ui.Rows("Tanks").First.GetByRole(AriaRole.Link)).ToHaveTextAsync(emptiest);
            await Expect(link).ToBeFocusedAsync();
            Assert.Equal(scrolled, await ui.Page.EvaluateAsync<int>("scrollY"));
        }

        await ui.Button("Next").ClickAsync();
        await ui.Panel("Tanks").ShowsAsync("51 to 100 of 1000");
        await ui.Field("Find a tank").FillAsync("n99");
        await ui.Rows("Tanks").CountsAsync(11);
    }

    /// <summary>
    /// Ends when the page has shown the last cycle. Luxembourg's summer time is two hours ahead of UTC.
    /// </summary>
    private static async Task PassAsync(ConsoleRig console, ConsolePage ui, int minutes)
    {
        await console.PassAsync(minutes);
        DateTime shown = console.Rig.World.Now.Utc.AddMinutes(-1).AddHours(2);
        await ui
            .Page.Locator("#clock")
            .ShowsAsync(shown.ToString("yyyy-MM-dd HH:mm:ss 'CEST'", CultureInfo.InvariantCulture));
    }

    /// <param name="tank">One that no other node drains to.</param>
    private static Scenario Renamed(Scenario scenario, string tank, string name)
    {
        string NewId(string id) => id == tank ? name : id;
        Network network = new(
            scenario.Network.Id,
            scenario.Network.Nodes.Select(node => node with { Id = NewId(node.Id) }),
            scenario.Network.Catchments.Select(area => area with { DrainsTo = NewId(area.DrainsTo) })
        );
        return scenario with
        {
            Coordinator = scenario.Coordinator with { Network = network },
            Sites =
            [
                .. scenario.Sites.Select(site => site with { Control = site.Control with { TankId = NewId(site.Id) } }),
            ],
        };
    }
}
