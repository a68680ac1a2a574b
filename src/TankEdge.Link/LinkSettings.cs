using TankEdge.Link.Mqtt;

namespace TankEdge.Link;

/// <summary>What an edge does for a SCADA host beside the coordinator.</summary>
public enum ScadaRole
{
    /// <summary>The edge publishes only while the coordinator is online.</summary>
    None,

    /// <summary>The edge publishes whenever it has a broker.</summary>
    Watches,

    /// <summary>It also takes manual and alarm commands as plain writes of tags.</summary>
    Commands,
}

/// <param name="Group">The Sparkplug group: the network's id.</param>
public sealed record LinkSettings(BrokerAccess Broker, string Group)
{
    /// <summary>The coordinator's id as the group's primary host.</summary>
    public string HostId => HostIdOf(Group);

    public ScadaRole Scada { get; init; }

    /// <summary>Where the numbers are kept that Sparkplug wants to rise across restarts. Null keeps none.</summary>
    public string? StateFolder { get; init; }

    /// <summary>True for a node that is shown a report in each cycle. It is not born before the first.</summary>
    public bool AwaitsReport { get; init; }

    public static string HostIdOf(string group) => $"{group}-coordinator";
}
