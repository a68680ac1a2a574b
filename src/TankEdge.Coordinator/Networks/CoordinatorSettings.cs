using System.Net;
using TankEdge.Core.Networks;
using TankEdge.Link.Mqtt;
using TankEdge.Planning;
using TankEdge.Planning.EqualFilling;

namespace TankEdge.Coordinator.Networks;

/// <summary>All that a network file says.</summary>
public sealed record CoordinatorSettings(Network Network)
{
    public NetworkStrategy Strategy { get; init; }

    public double StepS { get; init; } = 300;

    public double LeaseS { get; init; } = 900;

    /// <summary>A tank whose latest report is older than this is planned around.</summary>
    public double SilentAfterS { get; init; } = 300;

    public EqualFillingSettings EqualFilling { get; init; } = new();

    /// <summary>Null runs the embedded broker.</summary>
    public BrokerAccess? Broker { get; init; }

    public IPEndPoint EmbeddedBrokerListensOn { get; init; } = new(IPAddress.Loopback, 1883);
}
