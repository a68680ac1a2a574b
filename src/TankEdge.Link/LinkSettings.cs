using TankEdge.Link.Mqtt;

namespace TankEdge.Link;

/// <param name="Group">The Sparkplug group: the network's id.</param>
public sealed record LinkSettings(BrokerAccess Broker, string Group)
{
    /// <summary>The coordinator's id as the group's primary host.</summary>
    public string HostId => HostIdOf(Group);

    public static string HostIdOf(string group) => $"{group}-coordinator";
}
