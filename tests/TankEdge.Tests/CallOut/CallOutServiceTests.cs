using System.Net;
using TankEdge.CallOut;
using TankEdge.CallOut.Settings;
using TankEdge.Core.Time;
using TankEdge.Hosting.Status;
using TankEdge.Tests.Edge.Hosting;

namespace TankEdge.Tests.CallOut;

public sealed class CallOutServiceTests
{
    private const string AtOnce = "gatherS: 0, spacingS: 0, returnAfterS: 0";

    [Fact]
    public async Task A_mail_server_gets_an_edges_alarm_its_escalation_and_after_a_restart_its_return()
    {
        string broker = $"127.0.0.1:{Peers.FreePort()}";
        using RunningEdge edge = new($"link: {{broker: '{broker}', network: small, reportEveryS: 1}}");
        edge.SetLevel(4.1);
        using MailPeer server = new(edge.Folder);
        await server.StartAsync();
        string network = WriteNetwork(
            edge.Folder,
            $"{server.Keys}, {AtOnce}, recipients: {{duty: {{mail: duty@example.org, priority: high}}, "
                + "chief: {mail: chief@example.org, priority: high, afterS: 2}}",
            $"control: {{strategy: none}}\nbroker: {{listen: '{broker}'}}",
            out _
        );

        // The made-up pump moves no water, which may raise further alarms.
        async Task<ReceivedMail> NextAsync(string heading, params string[] to)
        {
            while (true)
            {
                ReceivedMail mail = await server.NextAsync();
                Assert.Equal((true, "coordinator"), (mail.Secure, mail.User));
                string text = mail.Parsed.TextBody!.ReplaceLineEndings("\n");
                if (
                    text.Contains($"{heading}\n\n- P1 overflow (high)", StringComparison.Ordinal)
                    && to.Contains(mail.To[0])
                )
                {
                    return mail;
                }
            }
        }

        using ChildProcess process = Tool.Start("tankedge-edge", edge.SitePath, "--accelerate", "20");
        using (ChildProcess coordinator = Tool.Start("tankedge-coordinator", network))
        {
            await NextAsync("RAISED", "duty@example.org");
            await NextAsync("nobody has acknowledged", "chief@example.org");
            await coordinator.SignalAsync("TERM");
            Assert.Equal(0, await coordinator.ExitAsync());
        }

        edge.SetLevel(0.5);
        using ChildProcess restarted = Tool.Start("tankedge-coordinator", network);
        string[] both = ["duty@example.org", "chief@example.org"];
        ReceivedMail first = await NextAsync("RETURNED TO NORMAL", both);
        await NextAsync("RETURNED TO NORMAL", [.. both.Except(first.To)]);
    }

    [Fact]
    public async Task Past_a_dead_mail_server_the_coordinator_beats_takes_an_acknowledgement_and_delivers_late()
    {
        using ScratchFolder folder = new();
        using MailPeer server = new(folder, "implicit");
        await using WebhookPeer watcher = await WebhookPeer.StartAsync();
        string network = WriteNetwork(
            folder,
            $"{server.Keys}, recipients: {{duty: {{mail: duty@example.org}}}}, heartbeat: {{url: '{watcher.Address}'}}",
            $"control: {{strategy: none}}\nbroker: {{listen: '127.0.0.1:{Peers.FreePort()}'}}",
            out Uri console
        );
        using ChildProcess coordinator = Tool.Start("tankedge-coordinator", network, "--accelerate", "100");
        await coordinator.LineWithAsync("call-out-failing: Call-outs do not reach duty. The mail server");
        Assert.Equal("heartbeat", (await watcher.NextAsync()).Body.GetProperty("kind").GetString());

        using ApiClient api = new(console);
        api.Http.DefaultRequestHeaders.Add("X-CSRF-Token", $"{(await api.GetAsync("session"))["csrfToken"]}");
        async Task<HttpStatusCode> AskAsync(string alarm, string action) =>
            (await api.SendAsync(HttpMethod.Post, $"coordinator/alarms/{alarm}", new { action })).Status;
        Assert.Equal(HttpStatusCode.NotFound, await AskAsync("history-failing", "acknowledge"));
        Assert.Equal(HttpStatusCode.BadRequest, await AskAsync("tanks-silent", "shelve"));
        Assert.Equal(HttpStatusCode.NoContent, await AskAsync("tanks-silent", "acknowledge"));
        await coordinator.LineWithAsync("local, acknowledge: The coordinator: Acknowledge tanks-silent.");
        await coordinator.LineWithAsync("A call-out to duty has failed");

        await server.StartAsync();
        Assert.Equal("TankEdge small: raised coordinator call-out-failing (high)", (await server.NextAsync()).Subject);
        Assert.Equal(
            "TankEdge small: returned coordinator call-out-failing (high)",
            (await server.NextAsync()).Subject
        );
    }

    [Fact]
    public async Task A_server_that_hangs_holds_up_no_beat_and_no_other_recipient_who_is_added_meanwhile()
    {
        using ScratchFolder folder = new();
        await using WebhookPeer hanging = await WebhookPeer.StartAsync();
        await using WebhookPeer sound = await WebhookPeer.StartAsync();
        TaskCompletionSource released = new();
        hanging.Answering = released.Task;
        ServiceStatus status = new("small", [], [], ["history-failing: Full."]);
        await using CallOutService service = new(new CallOutSettings(), folder.Root, new RecordingLog());
        string recipients = "";
        foreach ((int index, WebhookPeer hook) in ((WebhookPeer[])[hanging, sound]).Index())
        {
            recipients += $"hook{index}: {{webhook: {{url: '{hook.Address}'}}}},";
            service.Reconfigure(CallingNetwork.Read($"{AtOnce}, recipients: {{{recipients}}}").CallOut);
            service.Follow(status, new Moment(index, DateTime.UtcNow));
            Assert.Equal("alarms", (await hook.NextAsync()).Body.GetProperty("kind").GetString());
        }

        released.SetResult();
    }

    private static string WriteNetwork(ScratchFolder folder, string callOut, string otherKeys, out Uri console)
    {
        console = new Uri($"http://127.0.0.1:{Peers.FreePort()}");
        return folder.Write(
            "network.yaml",
            $"{CallingNetwork.Text(callOut)}{otherKeys}\nconsole: {{listen: '{console.Authority}'}}\n"
                + $"status: {{listen: '127.0.0.1:{Peers.FreePort()}'}}"
        );
    }
}
