using Microsoft.Extensions.Logging;
using TankEdge.Coordinator.Networks;
using TankEdge.Coordinator.Node;
using TankEdge.Link;
using TankEdge.Link.Mqtt;

namespace TankEdge.Coordinator.Hosting;

/// <summary>A coordinator node on a real broker. The service or the rig gives it the time.</summary>
public sealed class CoordinatorStation : IAsyncDisposable
{
    public CoordinatorStation(CoordinatorSettings settings, BrokerAccess broker, ILogger log)
    {
        Link = new SparkplugHost(new LinkSettings(broker, settings.Network.Id), settings.Network.Tanks.Select(tank => tank.Id), log);
        Node = new CoordinatorNode(settings, Link, epoch: DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
    }

    public CoordinatorNode Node { get; }

    public SparkplugHost Link { get; }

    public ValueTask DisposeAsync() => Link.DisposeAsync();
}
