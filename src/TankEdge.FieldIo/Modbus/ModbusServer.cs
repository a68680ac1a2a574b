using System.Net;
using System.Net.Sockets;

namespace TankEdge.FieldIo.Modbus;

/// <summary>A Modbus TCP server for the rig. It answers for a missing unit as a gateway does.</summary>
public sealed class ModbusServer : IAsyncDisposable
{
    // Beyond one for each unit.
    private const int SpareClients = 64;

    private readonly ModbusListener listener;

    /// <param name="endPoint">Port 0 takes a free one.</param>
    /// <exception cref="SocketException">The port is taken.</exception>
    public ModbusServer(IPEndPoint endPoint, IReadOnlyDictionary<byte, RegisterBank> units)
    {
        byte[] Answer(IPAddress client, TcpFrame request) =>
            units.TryGetValue(request.Unit, out RegisterBank? bank)
                ? bank.Answer(request.Pdu)
                : Pdu.Refusal(request.Pdu[0], ExceptionCodes.GatewayTargetSilent);
        listener = new ModbusListener(endPoint, units.Count + SpareClients, admits: _ => true, Answer);
    }

    public int Port => listener.Port;

    public async ValueTask DisposeAsync()
    {
        listener.Dispose();
        await listener.Ended;
    }
}
