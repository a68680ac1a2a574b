using Microsoft.Extensions.Time.Testing;
using TankEdge.Coordinator.ControlRoom;
using TankEdge.Coordinator.ControlRoom.Views;
using TankEdge.Coordinator.ControlRoom.Web;
using TankEdge.Coordinator.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Link.Security;
using static System.Net.Http.HttpMethod;
using static System.Net.HttpStatusCode;

namespace TankEdge.Tests.Coordinator.Console.Web;

/// <summary>Who may look, and who may act.</summary>
public sealed class ConsoleAccessTests
{
    private const string Release = "tanks/T2/manual";

    [Fact]
    public async Task Strangers_see_nothing_viewers_only_look_and_operators_need_their_token()
    {
        await using ConsoleRig console = await ConsoleRig.StartAsync(ConsoleRig.Users);
        using ApiClient stranger = new(console.Address),
            victor = await console.ClientAsync("victor"),
            olga = await console.ClientAsync("olga");
        foreach (
            string route in (string[])
                ["overview", "overview/stream", "network", "audit", "spills.csv", "../API/Overview"]
        )
        {
            Assert.Equal(Unauthorized, (await stranger.GetAsync(route)).Status);
        }

        Assert.Equal(
            (OK, Forbidden),
            ((await victor.GetAsync("overview")).Status, (await victor.SendAsync(Delete, Release)).Status)
        );
        Assert.Equal(Accepted, (await olga.SendAsync(Delete, Release)).Status);
        olga.Http.DefaultRequestHeaders.Remove("X-CSRF-Token");
        Assert.Equal(Forbidden, (await olga.SendAsync(Delete, Release)).Status);

        using ApiClient program = new(console.Address, new HttpClientHandler { UseCookies = false });
        ApiAnswer session = await program.SendAsync(
            Post,
            "session",
            new { user = "olga", password = ConsoleRig.Password }
        );
        program.Http.DefaultRequestHeaders.Add("Authorization", $"Bearer {session["token"]}");
        Assert.Equal(Accepted, (await program.SendAsync(Delete, Release)).Status);
        await program.SendAsync(Delete, "session");
        Assert.Equal(Unauthorized, (await program.GetAsync("overview")).Status);

        await Tool.RunAsync("user", console.Folder.PathTo("users"), "victor", "--remove");
        Assert.Equal(Unauthorized, (await victor.GetAsync("overview")).Status);
        Assert.StartsWith(
            "olga:$7$210000$",
            File.ReadAllText(console.Folder.PathTo("users")),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("Host", "example.test")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task Without_users_a_foreign_page_is_still_kept_out(string header, string value)
    {
        await using ConsoleRig console = await ConsoleRig.StartAsync();
        using ApiClient api = await console.ClientAsync();
        api.Http.DefaultRequestHeaders.Add(header, value);
        Assert.Equal(Forbidden, (await api.SendAsync(Delete, Release)).Status);
    }

    [Fact]
    public void Failed_log_ins_lock_that_name_at_that_address_for_a_while_and_idle_sessions_end()
    {
        using ScratchFolder folder = new();
        PasswordFile.Set(folder.PathTo("users"), "olga", ConsoleRig.Password);
        FakeTimeProvider clock = new();
        Sessions sessions = new(new ConsoleSettings { UsersFile = folder.PathTo("users") }, clock);
        LogIn right = new("olga", ConsoleRig.Password);
        for (int attempt = 0; attempt < 5; attempt++)
            Assert.Null(sessions.LogIn(new LogIn("olga", "wrong"), "here"));
        Assert.Equal(429, Assert.Throws<RefusedException>(() => sessions.LogIn(right, "here")).Status);
        Assert.NotNull(sessions.LogIn(right, "elsewhere"));
        clock.Advance(TimeSpan.FromMinutes(6));
        Session session = sessions.LogIn(right, "here")!;
        Assert.Equal(Role.Viewer, sessions.Find(session.Token)!.Role);
        clock.Advance(TimeSpan.FromHours(13));
        Assert.Null(sessions.Find(session.Token));
    }

    [Fact]
    public async Task With_a_certificate_the_console_speaks_HTTPS()
    {
        await using ConsoleRig console = await ConsoleRig.StartAsync(
            "console: {usersFile: users, certificateFile: own.pem, keyFile: own.key}",
            prepare: folder =>
            {
                using TestAuthority authority = new(folder, "authority");
                authority.Issue("localhost", "own");
            }
        );
        HttpClientHandler handler = new()
        {
            ServerCertificateCustomValidationCallback = (_, shown, _, _) => shown?.Subject == "CN=localhost",
        };
        using ApiClient api = new(console.Address, handler);
        Assert.Equal(
            "viewer",
            (await api.SendAsync(Post, "session", new { user = "olga", password = ConsoleRig.Password }))["role"]
                .GetString()
        );
        Assert.Equal("https", console.Address.Scheme);
        Assert.True(handler.CookieContainer.GetAllCookies() is [{ Secure: true, HttpOnly: true }]);
    }

    [Theory]
    [InlineData("listen: '0.0.0.0:9482'")]
    [InlineData("listen: '0.0.0.0:9482', usersFile: users")]
    public void Beyond_loopback_it_needs_users_and_a_certificate(string keys)
    {
        var file = SourceFile.FromText(
            "n.yaml",
            $"kind: network\nversion: 1\nid: n\ntanks: {{T: {{drainsTo: plant, depthM: 1, volumeM3: 1, outlet: "
                + $"{{openFlowLps: 1}}}}}}\nconsole: {{{keys}}}"
        );
        Assert.Contains(
            "both a usersFile and a certificateFile",
            Assert.Throws<InputException>(() => NetworkFile.Read(file, new ProblemList())).Message,
            StringComparison.Ordinal
        );
    }
}
