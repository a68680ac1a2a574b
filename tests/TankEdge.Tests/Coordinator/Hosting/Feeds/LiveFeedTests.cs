using System.Text.Json;
using TankEdge.Tests.Edge.Hosting;

namespace TankEdge.Tests.Coordinator.Hosting.Feeds;

/// <summary>The coordinator as a process, with a provider on loopback.</summary>
[Trait("Category", "Slow")]
public sealed class LiveFeedTests
{
    [Fact]
    public async Task A_feed_reaches_the_planner_the_status_and_the_console()
    {
        long nowS = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        await using FeedPeer peer = await FeedPeer.StartAsync(
            $$"""{"minutely_15": {"time": [{{nowS + 1800}}, {{nowS + 2700}}], "precipitation": [3, 0]} }"""
        );
        using RunningCoordinator coordinator = new();
        using RunningEdge edge = coordinator.Edge();
        string feed = $"forecastFeed: {{provider: open-meteo, contact: works@example.org, address: '{peer.Address}'}}";
        coordinator.Folder.Write(
            "network.yaml",
            coordinator.Text.Replace("stepS: 1", $"stepS: 1, strategy: predictive, {feed}", StringComparison.Ordinal)
                + "\ncatchments: {town: {drainsTo: P1, gauge: G, areaHa: 3, latitude: 50, longitude: 7}}"
        );
        using ChildProcess service = await coordinator.StartAsync();
        using ChildProcess box = edge.Start();
        await coordinator.StatusAsync(edge, status => status.TryGetProperty("forecast", out _));

        JsonElement shown = (await coordinator.ApiAsync(edge, "overview", _ => true)).GetProperty("forecast");
        Assert.Equal("Open-Meteo.com", shown.GetProperty("source").GetString());
        Assert.InRange(shown.GetProperty("expectedMm").GetDouble(), 2.5, 3);
        Assert.Matches(
            @"Forecast \(Open-Meteo.com\), \d min old: \d.\d mm in \d+ min, with a weight of 100 %",
            (await Tool.RunAsync("status", coordinator.NetworkPath)).Output
        );
        Assert.Single(peer.Requests);
    }
}
