using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using TankEdge.Link.Mqtt;

namespace TankEdge.Rig;

public sealed record RigOptions
{
    /// <summary>Null runs the embedded broker.</summary>
    public BrokerAccess? Broker { get; init; }

    /// <summary>The loopback port of the rig's Modbus server; 0 takes a free one.</summary>
    public int ModbusPort { get; init; }

    /// <summary>Where the journals are kept. Null takes a temporary folder, which is deleted afterwards.</summary>
    public string? DataFolder { get; init; }

    /// <summary>The port of the operators' console; 0 takes a free one, and null serves none.</summary>
    public int? ConsolePort { get; init; }

    public ILogger Log { get; init; } = NullLogger.Instance;
}
