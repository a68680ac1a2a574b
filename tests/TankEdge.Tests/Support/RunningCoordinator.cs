using System.Text.Json;
using TankEdge.Tests.Edge.Hosting;

namespace TankEdge.Tests.Support;

/// <summary>
/// The coordinator's executable, with its own broker, for the station of a <see cref="RunningEdge"/>.
/// </summary>
internal sealed class RunningCoordinator : IDisposable
{
    public const string Station = "drainsTo: plant, depthM: 4, volumeM3: 4000, outlet: {type: pumps, openFlowLps: 50}";

    private readonly HttpClient http = new();
    private readonly int statusPort = Peers.FreePort();
    private readonly int consolePort = Peers.FreePort();

    /// <param name="brokerKeys">Further entries of the broker's section, each after a comma.</param>
    public RunningCoordinator(string brokerKeys = "")
    {
        Text = $$$"""
            kind: network
            version: 1
            id: valley
            control: {stepS: 1, leaseS: 600}
            broker: {listen: "127.0.0.1:{{{BrokerPort}}}"{{{brokerKeys}}}}
            status: {listen: "127.0.0.1:{{{statusPort}}}"}
            console: {listen: "127.0.0.1:{{{consolePort}}}"}
            history: {folder: history}
            tanks:
              P1: { {{{Station}}} }
            """;
        NetworkPath = Folder.Write("network.yaml", Text);
    }

    public ScratchFolder Folder { get; } = new();

    public int BrokerPort { get; } = Peers.FreePort();

    public string Text { get; }

    public string NetworkPath { get; }

    public string HistoryFolder => Folder.PathTo("history");

    /// <param name="linkKeys">Further entries of the link's section, each after a comma.</param>
    public RunningEdge Edge(string linkKeys = "") =>
        new(
            "journal: {sampleEveryS: 0.2, batchS: 0.5}\n"
                + $"link: {{broker: '127.0.0.1:{BrokerPort}', network: valley, reportEveryS: 1{linkKeys}}}"
        );

    /// <param name="assembly">By default, that of this build.</param>
    public Task<ChildProcess> StartAsync(string? assembly = null) =>
        PeerPrograms.StartedAsync(
            assembly is null ? Tool.Start("tankedge-coordinator", NetworkPath) : new("dotnet", assembly, NetworkPath),
            "Coordinating valley"
        );

    /// <summary>Looks at the status after some of the edge's cycles, until it is as wanted.</summary>
    public Task<JsonElement> StatusAsync(RunningEdge edge, Func<JsonElement, bool> isWanted) =>
        UntilAsync(edge, $"{statusPort}/status", isWanted);

    /// <summary>Likewise for a route of the console's API.</summary>
    public Task<JsonElement> ApiAsync(RunningEdge edge, string route, Func<JsonElement, bool> isWanted) =>
        UntilAsync(edge, $"{consolePort}/api/{route}", isWanted);

    /// <param name="opening">Null returns the tank to automatic control.</param>
    public async Task SetManualAsync(RunningEdge edge, double? opening)
    {
        JsonElement session = await ApiAsync(edge, "session", _ => true);
        HttpMethod method = opening is null ? HttpMethod.Delete : HttpMethod.Put;
        using HttpRequestMessage request = new(method, $"http://127.0.0.1:{consolePort}/api/tanks/P1/manual")
        {
            Content = opening is null ? null : JsonContent.Create(new { opening, durationS = 600 }),
            Headers = { { "X-CSRF-Token", session.GetProperty("csrfToken").GetString() } },
        };
        using HttpResponseMessage answer = await http.SendAsync(request);
        answer.EnsureSuccessStatusCode();
    }

    public void Dispose()
    {
        http.Dispose();
        Folder.Dispose();
    }

    private async Task<JsonElement> UntilAsync(RunningEdge edge, string place, Func<JsonElement, bool> isWanted)
    {
        using CancellationTokenSource patience = Patience.Start();
        while (true)
        {
            await edge.RequestsAsync(4);
            var json = JsonSerializer.Deserialize<JsonElement>(
                await http.GetStringAsync(new Uri($"http://127.0.0.1:{place}"))
            );
            if (isWanted(json))
                return json;
            Assert.False(patience.IsCancellationRequested, json.ToString());
        }
    }
}
