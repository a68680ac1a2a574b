using System.Buffers.Binary;
using System.Net.Sockets;
using System.Text.Json;

namespace TankEdge.Hosting.Stepping;

/// <summary>
/// The connection between a rig and a service on its clock: JSON messages, each after its length in four bytes.
/// </summary>
public sealed class StepConnection : IDisposable
{
    private const int MessageBytesMax = 1 << 20;

    private readonly NetworkStream stream;

    public StepConnection(Socket socket)
    {
        // Keep-alives notice, within a minute, a machine that is switched off without closing its connections.
        socket.NoDelay = true;
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 10);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 5);
        stream = new NetworkStream(socket, ownsSocket: true);
    }

    /// <summary>False if the other end has gone.</summary>
    public async Task<bool> SendAsync<T>(T message, CancellationToken stop)
    {
        byte[] frame = [0, 0, 0, 0, .. JsonSerializer.SerializeToUtf8Bytes(message, typeof(T), StepJson.Default)];
        BinaryPrimitives.WriteInt32BigEndian(frame, frame.Length - sizeof(int));
        try
        {
            await stream.WriteAsync(frame, stop);
            return true;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            return false;
        }
    }

    /// <summary>Null if the other end has gone, or speaks something else.</summary>
    public async Task<T?> ReceiveAsync<T>(CancellationToken stop)
        where T : class
    {
        try
        {
            byte[] bytes = new byte[sizeof(int)];
            await stream.ReadExactlyAsync(bytes, stop);
            if (BinaryPrimitives.ReadInt32BigEndian(bytes) is not (> 0 and <= MessageBytesMax and var length))
                return null;
            await stream.ReadExactlyAsync(bytes = new byte[length], stop);
            return JsonSerializer.Deserialize(bytes, typeof(T), StepJson.Default) as T;
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException or JsonException)
        {
            return null;
        }
    }

    public void Dispose() => stream.Dispose();
}
