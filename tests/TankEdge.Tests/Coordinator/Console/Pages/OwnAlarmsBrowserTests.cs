using TankEdge.CallOut;
using TankEdge.Core.Time;
using TankEdge.Hosting.Status;

namespace TankEdge.Tests.Coordinator.Console.Pages;

[Collection(nameof(ConsoleBrowserTests))]
public sealed class OwnAlarmsBrowserTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task An_operator_stops_the_call_outs_about_one_of_the_coordinators_alarms()
    {
        const string Alarm = "tanks-silent: Nothing is heard from P1.";
        await using ConsolePage ui = await chromium.NewPageAsync(width: 390);
        await using WebhookPeer pager = await WebhookPeer.StartAsync();
        await using ClockedConsole console = await ClockedConsole.StartAsync(
            "",
            $"recipients: {{pager: {{webhook: {{url: '{pager.Address}'}}}}}}"
        );
        await using CallOutService callOuts = new(
            console.Settings.CallOut,
            console.Settings.History.Folder,
            new RecordingLog()
        );
        console.Server.CallOuts = callOuts;
        console.Run(Alarm);
        callOuts.Follow(new ServiceStatus("small", [], [], [Alarm]), new Moment(0, DateTime.UtcNow));

        await ui.Page.GotoAsync(console.Server.Address);
        await ui.LogInAsync("olga");
        await ui.Button("Acknowledge tanks-silent").CountsAsync(1);
        await ui.AssertUsableAsync();
        console.Run(Alarm);
        await ui.Button("Acknowledge tanks-silent").ClickAsync();
        await ui.Page.Locator("#own-alarms").ShowsAsync("olga has acknowledged tanks-silent.");
        Assert.Equal("olga", Assert.Single(callOuts.OwnAlarms()).AcknowledgedBy);
    }
}
