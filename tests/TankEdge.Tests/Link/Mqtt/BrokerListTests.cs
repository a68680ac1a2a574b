using TankEdge.Link.Mqtt;

namespace TankEdge.Tests.Link.Mqtt;

/// <summary>Lists of brokers that know nothing of each other.</summary>
public sealed class BrokerListTests
{
    [Fact]
    public async Task A_dead_first_entry_is_passed_over()
    {
        using ScratchFolder folder = new();
        int dead = Peers.FreePort();
        int alive = Peers.FreePort();
        using ChildProcess mosquitto = await PeerPrograms.MosquittoAsync(folder, alive);
        await using Town town = TownOn(ListOf(dead, alive), ListOf(dead, alive), folder);

        await town.FollowsNewPlansAsync();

        await town.LogOf("T1").LineWithAsync($"No link to the broker at 127.0.0.1:{dead}:");
        await town.LogOf("T1").LineWithAsync($"Connected to the broker at 127.0.0.1:{alive}.");
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task An_edge_walks_to_the_broker_that_has_the_coordinator()
    {
        using ScratchFolder folder = new();
        int empty = Peers.FreePort();
        int used = Peers.FreePort();
        using ChildProcess first = await PeerPrograms.MosquittoAsync(folder, empty);
        using ChildProcess second = await PeerPrograms.MosquittoAsync(folder, used);
        await using Town town = TownOn(
            ListOf(used),
            ListOf(empty, used) with
            {
                PingEvery = TimeSpan.FromSeconds(2),
            },
            folder
        );

        await town.FollowsNewPlansAsync();

        await town.LogOf("T1").LineWithAsync($"Connected to the broker at 127.0.0.1:{empty}.");
        await town.AssertNoRecordIsLostAsync();
    }

    [Fact]
    public async Task After_a_failover_the_coordinator_plans_before_its_step_is_due()
    {
        using ScratchFolder folder = new();
        int main = Peers.FreePort();
        int spare = Peers.FreePort();
        using ChildProcess first = await PeerPrograms.MosquittoAsync(folder, main);
        using ChildProcess second = await PeerPrograms.MosquittoAsync(folder, spare);
        await using Town town = TownOn(ListOf(main, spare), ListOf(main, spare), folder);
        await town.LinkedAsync();
        await town.CycleAsync();

        first.Kill();
        await town.LinkedAsync(births: 2);
        await town.CycleAsync();
        await town.CycleAsync();

        // Two of the five minutes between steps have passed.
        Assert.Equal(2, town.Steps);
    }

    private static BrokerAccess ListOf(params int[] ports) =>
        BrokerAccess.Parse(string.Join(' ', ports.Select(port => $"127.0.0.1:{port}")))!;

    private static Town TownOn(BrokerAccess coordinator, BrokerAccess edge, ScratchFolder folder) =>
        new("town", boot: 1, opening: 0.3, coordinator, [edge], folder);
}
