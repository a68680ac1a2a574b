using System.Net;
using TankEdge.Coordinator.Networks;
using static System.Net.Http.HttpMethod;
using static System.Net.HttpStatusCode;

namespace TankEdge.Tests.Coordinator.Console.Web;

/// <summary>The idle lock, the lock-out, and their change while the console runs.</summary>
public sealed class SessionsTests
{
    [Theory]
    [InlineData("idleLockS: 600", "polls", Unauthorized)]
    [InlineData("idleLockS: 600", "is active", OK)]
    [InlineData("idleLockS: 600", "is a program", OK)]
    [InlineData("", "polls", OK)]
    public async Task Only_activity_puts_off_the_idle_lock(string keys, string client, HttpStatusCode atLast)
    {
        await using ClockedConsole console = await ClockedConsole.StartAsync(keys);
        using ApiClient api = new(new Uri(console.Server.Address));
        ApiAnswer session = await LogInAsync(api, "victor");
        api.Http.DefaultRequestHeaders.Add("X-CSRF-Token", $"{session["csrfToken"]}");
        if (client == "is a program")
            api.Http.DefaultRequestHeaders.Add("Authorization", $"Bearer {session["token"]}");
        console.Clock.Advance(TimeSpan.FromSeconds(599));
        Assert.Equal(OK, (await api.GetAsync("overview")).Status);
        if (client == "is active")
            Assert.Equal(NoContent, (await api.SendAsync(Post, "session/activity")).Status);
        console.Clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(atLast, (await api.GetAsync("overview")).Status);
    }

    [Fact]
    public async Task A_lock_out_lasts_its_whole_time_from_the_last_failure()
    {
        await using ClockedConsole console = await ClockedConsole.StartAsync("failedLogInsMax: 2, lockOutS: 1800");
        using ApiClient api = new(new Uri(console.Server.Address));
        foreach (int minutes in (int[])[30, 29, 29])
        {
            Assert.Equal(Unauthorized, (await LogInAsync(api, "olga", "wrong")).Status);
            console.Clock.Advance(TimeSpan.FromMinutes(minutes));
        }

        Assert.EndsWith("in 1 minute.", $"{(await LogInAsync(api, "olga"))["detail"]}", StringComparison.Ordinal);
        Assert.Equal(OK, (await LogInAsync(api, "victor")).Status);
        console.Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(OK, (await LogInAsync(api, "olga")).Status);
    }

    [Fact]
    public async Task Four_times_as_many_failures_lock_the_address_out()
    {
        await using ClockedConsole console = await ClockedConsole.StartAsync("failedLogInsMax: 1");
        using ApiClient api = new(new Uri(console.Server.Address));
        foreach (string name in (string[])["a", "b", "c", "d"])
            Assert.Equal(Unauthorized, (await LogInAsync(api, name)).Status);
        Assert.Equal(TooManyRequests, (await LogInAsync(api, "olga")).Status);
    }

    [Fact]
    public async Task Changed_settings_apply_to_open_sessions()
    {
        await using ClockedConsole console = await ClockedConsole.StartAsync("");
        using ApiClient olga = new(new Uri(console.Server.Address));
        using ApiClient victor = new(new Uri(console.Server.Address));
        await LogInAsync(olga, "olga");
        await LogInAsync(victor, "victor");
        console.Server.Reconfigure(console.Settings.Console with { Operators = new HashSet<string>(), IdleLockS = 60 });
        Assert.Equal(Unauthorized, (await olga.GetAsync("overview")).Status);
        Assert.Equal(OK, (await victor.GetAsync("overview")).Status);
        console.Clock.Advance(TimeSpan.FromSeconds(60));
        Assert.Equal(Unauthorized, (await victor.GetAsync("overview")).Status);
        console.Server.Reconfigure(new ConsoleSettings());
        Assert.Equal("local", $"{(await victor.GetAsync("session"))["user"]}");
    }

    private static Task<ApiAnswer> LogInAsync(ApiClient api, string user, string password = ConsoleRig.Password) =>
        api.SendAsync(Post, "session", new { user, password });
}
