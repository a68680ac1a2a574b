using System.Net;
using System.Net.Sockets;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Tests.Support;

/// <summary>A Modbus TCP device on loopback that answers each request as a test's script says.</summary>
internal sealed class ScriptedDevice : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stopping = new();
    private int requests;

    /// <param name="script">Gets the request's number from 1, the request, and the connection.</param>
    public ScriptedDevice(Func<int, TcpFrame, NetworkStream, Task> script)
    {
        listener.Start();
        Line = ModbusLine.Parse($"tcp://{listener.LocalEndpoint}")!;
        _ = AcceptAsync(script, stopping.Token);
    }

    public ModbusLine Line { get; }

    public int Requests => Volatile.Read(ref requests);

    public static Task ReplyAsync(NetworkStream stream, TcpFrame request, params byte[] pdu) =>
        stream.WriteAsync((request with { Pdu = pdu }).ToBytes()).AsTask();

    public void Dispose()
    {
        stopping.Cancel();
        listener.Dispose();
        stopping.Dispose();
    }

    private async Task AcceptAsync(Func<int, TcpFrame, NetworkStream, Task> script, CancellationToken stop)
    {
        while (true)
            _ = ServeAsync(await listener.AcceptTcpClientAsync(stop), script, stop);
    }

    private async Task ServeAsync(
        TcpClient accepted,
        Func<int, TcpFrame, NetworkStream, Task> script,
        CancellationToken stop
    )
    {
        using TcpClient client = accepted;
        NetworkStream stream = client.GetStream();
        while (true)
        {
            TcpFrame request = await TcpFrame.ReadAsync(stream, stop);
            await script(Interlocked.Increment(ref requests), request, stream);
        }
    }
}
