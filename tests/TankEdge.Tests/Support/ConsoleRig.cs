using System.Net;
using System.Text.Json;
using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Rig;
using TankEdge.Simulation.Loop;
using TankEdge.Simulation.Rain;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Support;

/// <summary>A scenario on the real rig with its console, whose time passes only when a test lets it.</summary>
internal sealed class ConsoleRig : IAsyncDisposable
{
    public const string Password = "correct horse battery";

    /// <summary>Goes among the network's keys. Olga is an operator, and Victor a viewer.</summary>
    public const string Users = "console: {usersFile: users, operators: olga}";

    private ConsoleRig(ScratchFolder folder, HardwareRig rig)
    {
        Folder = folder;
        Rig = rig;
    }

    public ScratchFolder Folder { get; }

    public HardwareRig Rig { get; }

    public Uri Address => new(Rig.ConsoleAddress!);

    /// <param name="networkKeys">Entries of the network's section, with commas between.</param>
    /// <param name="prepare">Puts files beside the scenario before it is read.</param>
    /// <param name="change">Makes a scenario that no file could describe.</param>
    public static async Task<ConsoleRig> StartAsync(
        string networkKeys = "",
        string otherKeys = "",
        string basedOn = "astlingen",
        Action<ScratchFolder>? prepare = null,
        Func<Scenario, Scenario>? change = null,
        int port = 0
    )
    {
        ScratchFolder folder = new();
        foreach (
            string user in networkKeys.Contains("usersFile", StringComparison.Ordinal)
                ? (string[])["olga", "victor"]
                : []
        )
        {
            await Tool.PipeAsync(Password, "user", folder.PathTo("users"), user);
        }

        prepare?.Invoke(folder);
        string path = folder.Write(
            "scenario.yaml",
            $"kind: scenario\nversion: 1\nbasedOn: {basedOn}\nnetwork: {{{networkKeys}}}\n{otherKeys}"
        );
        Scenario scenario = ScenarioFile.Read(SourceFile.Read(path), new ProblemList()) with { RainGenerator = null };
        scenario = change?.Invoke(scenario) ?? scenario;
        ConsoleRig console = new(
            folder,
            await HardwareRig.StartAsync(
                new RunSetup(scenario, Weather.MadeUp(scenario, seed: 1)),
                new RigOptions { ConsolePort = port }
            )
        );
        await console.PassAsync(minutes: 2);
        return console;
    }

    public async Task PassAsync(int minutes)
    {
        for (DateTime until = Rig.World.Now.Utc.AddMinutes(minutes); Rig.World.Now.Utc < until; )
            await Rig.StepAsync();
    }

    /// <summary>
    /// Lets cycles pass until something holds. Commands and records travel beside the cycles, so their number varies.
    /// </summary>
    public async Task UntilAsync(Func<Task<bool>> holds)
    {
        for (int cycle = 0; !await holds(); cycle++)
        {
            Assert.True(cycle < 600, "It did not come about in ten simulated hours.");
            await Rig.StepAsync();
        }
    }

    /// <summary>A client with a cookie and its CSRF token, as the pages have.</summary>
    public async Task<ApiClient> ClientAsync(string? user = null)
    {
        ApiClient client = new(Address);
        JsonElement session = (
            await (
                user is null
                    ? client.SendAsync(HttpMethod.Get, "session")
                    : client.SendAsync(HttpMethod.Post, "session", new { user, password = Password })
            )
        ).Json;
        client.Http.DefaultRequestHeaders.Add("X-CSRF-Token", session.GetProperty("csrfToken").GetString());
        return client;
    }

    public async ValueTask DisposeAsync()
    {
        await Rig.DisposeAsync();
        Folder.Dispose();
    }
}

internal sealed record ApiAnswer(HttpStatusCode Status, string Text)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Text);

    /// <summary>The value at keys and positions with dots between.</summary>
    public JsonElement this[string path] =>
        path.Split('.')
            .Aggregate(Json, (at, key) => int.TryParse(key, out int index) ? at[index] : at.GetProperty(key));
}

internal sealed class ApiClient(Uri console, HttpClientHandler? handler = null) : IDisposable
{
    public HttpClient Http { get; } =
        new(handler ?? new HttpClientHandler()) { BaseAddress = new Uri(console, "api/") };

    public Task<ApiAnswer> GetAsync(string route) => SendAsync(HttpMethod.Get, route);

    /// <param name="body">A string is sent as it is.</param>
    public async Task<ApiAnswer> SendAsync(HttpMethod method, string route, object? body = null)
    {
        using HttpRequestMessage request = new(method, route)
        {
            Content =
                body is string text ? new StringContent(text, null, "application/json")
                : body is null ? null
                : JsonContent.Create(body),
        };
        using HttpResponseMessage response = await Http.SendAsync(request, TestContext.Current.CancellationToken);
        return new ApiAnswer(
            response.StatusCode,
            await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken)
        );
    }

    public void Dispose() => Http.Dispose();
}
