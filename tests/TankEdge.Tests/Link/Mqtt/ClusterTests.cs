using TankEdge.Link.Mqtt;

namespace TankEdge.Tests.Link.Mqtt;

[Trait("Category", "Slow")]
public sealed class ClusterTests
{
    private static readonly string PeersFolder = Repository.PathTo("tests/peers");

    // The coordinator and T1 begin at broker 0, T2 at broker 1, and T3 at broker 2.
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(0, 1)]
    public async Task Plans_come_back_and_no_record_is_lost_when_brokers_are_killed(params int[] killed)
    {
        using ScratchFolder folder = new();
        await using BrokerCluster cluster = await StartClusterAsync(folder);
        await using Town town = TownOn(cluster.AccessFrom, folder);
        await town.FollowsNewPlansAsync();

        foreach (int broker in killed)
        {
            await cluster.KillAsync(broker);
            await town.CycleEdgesAloneAsync(cycles: 10);
            await town.FollowsNewPlansAsync();
        }

        await town.AssertNoRecordIsLostAsync();
    }

    [Fact]
    public async Task A_frozen_broker_is_left_when_it_misses_a_ping()
    {
        using ScratchFolder folder = new();
        await using BrokerCluster cluster = await StartClusterAsync(folder);
        await using Town town = TownOn(
            first => cluster.AccessFrom(first) with { PingEvery = TimeSpan.FromSeconds(3) },
            folder
        );
        await town.FollowsNewPlansAsync();

        await cluster.FreezeAsync(0);
        await town.CycleEdgesAloneAsync(cycles: 10);

        await town.FollowsNewPlansAsync();
        await town.LogOf("T1").LineWithAsync("The broker does not answer.");
        await town.AssertNoRecordIsLostAsync();
    }

    private static Task<BrokerCluster> StartClusterAsync(ScratchFolder folder)
    {
        string? missing = BrokerCluster.WhatIsMissing(PeersFolder);
        Peers.Require(missing is null, missing ?? "");
        return BrokerCluster.StartAsync(PeersFolder, folder, Peers.FreePort);
    }

    private static Town TownOn(Func<int, BrokerAccess> listFrom, ScratchFolder folder) =>
        new("town", boot: 1, opening: 0.3, listFrom(0), [listFrom(0), listFrom(1), listFrom(2)], folder);
}
