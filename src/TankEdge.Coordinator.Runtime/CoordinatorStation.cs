using Microsoft.Extensions.Logging;
using TankEdge.Coordinator.ControlRoom;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Link;
using TankEdge.Link.Mqtt;
using TankEdge.Storage.History;

namespace TankEdge.Coordinator.Hosting;

/// <summary>A coordinator node on a real broker and a real disk. The service or the rig gives it the time.</summary>
public sealed class CoordinatorStation : IAsyncDisposable
{
    /// <exception cref="Core.Problems.InputException">Another process has the history.</exception>
    public CoordinatorStation(CoordinatorSettings settings, BrokerAccess broker, ILogger log)
    {
        History = new DiskHistory(settings.History, log);
        Link = new SparkplugHost(
            new LinkSettings(broker, settings.Network.Id) { StateFolder = settings.History.Folder },
            settings.Network.Tanks.Select(tank => tank.Id),
            log
        );
        Node = new CoordinatorNode(settings, Link, History, History.Epoch);
        Desk = new ControlDesk(settings, Node, Link, log);
    }

    public CoordinatorNode Node { get; }

    public SparkplugHost Link { get; }

    public DiskHistory History { get; }

    /// <summary>While a console is served, the node must be run through this.</summary>
    public ControlDesk Desk { get; }

    /// <summary>Takes changed tanks and planning between two runs. No tank that stays loses its link.</summary>
    public void Reconfigure(CoordinatorSettings changed) =>
        Desk.Reconfigure(changed, () => Link.SetTanks(changed.Network.Tanks.Select(tank => tank.Id)));

    public async ValueTask DisposeAsync()
    {
        await Link.DisposeAsync();
        History.Dispose();
        Node.Dispose();
        Desk.Dispose();
    }
}
