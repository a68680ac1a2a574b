using TankEdge.FieldIo.Modbus;

namespace TankEdge.FieldIo;

/// <summary>Opens and owns what devices are reached through.</summary>
internal sealed class Hardware : IDisposable
{
    private readonly List<IModbusClient> clients = [];

    /// <summary>Each device on TCP gets a connection of its own, so a silent one behind a gateway holds up no other.</summary>
    public IModbusClient ClientFor(ModbusLine line)
    {
        clients.Add(line.Open());
        return clients[^1];
    }

    public void Dispose() => clients.ForEach(client => client.Dispose());
}
