using TankEdge.Link.Mqtt;

namespace TankEdge.Tests.Link.Mqtt;

public sealed class SharedBrokerTests
{
    [Fact]
    public async Task Two_networks_with_the_same_tank_ids_on_one_broker_do_not_cross()
    {
        using ScratchFolder folder = new();
        int port = Peers.FreePort();
        using ChildProcess mosquitto = await PeerPrograms.MosquittoAsync(folder, port);
        BrokerAccess broker = new("127.0.0.1", port);
        await using Town north = new("north", boot: 1, opening: 0.2, broker, [broker, broker, broker], folder);
        await using (Town south = new("northwest", boot: 2, opening: 0.7, broker, [broker, broker, broker], folder))
        {
            await Task.WhenAll(north.LinkedAsync(), south.LinkedAsync());
            for (int minute = 0; minute < 12; minute++)
                await Task.WhenAll(north.CycleAsync(), south.CycleAsync());
            south.AssertOnItsOwnPlans(reports: 12);
        }

        // The deaths of the other network's coordinator and tanks change nothing here.
        await north.CycleAsync();
        north.AssertOnItsOwnPlans(reports: 13);
    }
}
