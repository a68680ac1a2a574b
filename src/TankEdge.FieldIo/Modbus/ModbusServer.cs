using System.Net;
using System.Net.Sockets;

namespace TankEdge.FieldIo.Modbus;

/// <summary>A Modbus TCP server for the rig. It answers for a missing unit as a gateway does.</summary>
public sealed class ModbusServer : IAsyncDisposable
{
    // Beyond one for each unit.
    private const int SpareClients = 64;

    private readonly TcpListener listener;
    private readonly IReadOnlyDictionary<byte, RegisterBank> units;
    private readonly CancellationTokenSource stopping = new();
    private readonly Task accepting;

    /// <param name="endPoint">Port 0 takes a free one.</param>
    /// <exception cref="SocketException">The port is taken.</exception>
    public ModbusServer(IPEndPoint endPoint, IReadOnlyDictionary<byte, RegisterBank> units)
    {
        this.units = units;
        listener = new TcpListener(endPoint);
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        accepting = AcceptAsync();
    }

    public int Port { get; }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await accepting;
        listener.Dispose();
        stopping.Dispose();
    }

    private async Task AcceptAsync()
    {
        List<Task> clients = [];
        try
        {
            while (true)
            {
                TcpClient client = await listener.AcceptTcpClientAsync(stopping.Token);
                clients.RemoveAll(served => served.IsCompleted);
                if (clients.Count < units.Count + SpareClients)
                    clients.Add(ServeAsync(client));
                else
                    client.Dispose();
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(clients);
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        using TcpClient owned = client;
        try
        {
            client.NoDelay = true;
            NetworkStream stream = client.GetStream();
            while (true)
            {
                TcpFrame request = await TcpFrame.ReadAsync(stream, stopping.Token);
                byte[] reply = units.TryGetValue(request.Unit, out RegisterBank? bank)
                    ? bank.Answer(request.Pdu)
                    : RegisterBank.Refusal(request.Pdu[0], ModbusReply.GatewayTargetSilent);
                await stream.WriteAsync((request with { Pdu = reply }).ToBytes(), stopping.Token);
            }
        }
        catch (Exception error)
            when (error is IOException or SocketException or InvalidDataException or OperationCanceledException)
        {
            // The client has left, or does not speak Modbus.
        }
    }
}
