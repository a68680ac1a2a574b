using TankEdge.Coordinator.Networks;
using TankEdge.Hosting;

namespace TankEdge.Coordinator.Hosting;

/// <summary>What may change in the network file of a running coordinator.</summary>
internal static class NetworkChanges
{
    public static WatchedKind<CoordinatorSettings> Kind { get; } =
        new("coordinator", NetworkFile.Read, settings => settings.SourcePaths, NeedingRestart);

    private static string? NeedingRestart(CoordinatorSettings old, CoordinatorSettings changed) =>
        old.Network.Id != changed.Network.Id ? "id"
        : old.Broker != changed.Broker ? "link"
        : !old.EmbeddedBrokerListensOn.Equals(changed.EmbeddedBrokerListensOn) ? "broker.listen"
        : old.BrokerSecurity?.Own != changed.BrokerSecurity?.Own ? "the names of the broker's certificates"
        : old.BrokerSecurity?.PasswordFile != changed.BrokerSecurity?.PasswordFile ? "broker.usersFile"
        : old.History != changed.History ? "history"
        : old.Status != changed.Status ? "status"
        : !old.Console.Listen.Equals(changed.Console.Listen) ? "console.listen"
        : old.Console.Tls != changed.Console.Tls ? "the name of the console's certificate"
        : null;
}
