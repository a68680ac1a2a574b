using System.Net.Sockets;

namespace TankEdge.FieldIo.Modbus;

/// <summary>Modbus TCP. A reply that comes late is known by its transaction id, and is passed over.</summary>
internal sealed class TcpTransport(ModbusLine line) : IModbusTransport
{
    private const int UnansweredMax = 1024;

    private readonly HashSet<ushort> unanswered = [];
    private TcpClient? connection;
    private ushort transaction;

    public async Task<bool> OpenAsync(CancellationToken deadline)
    {
        if (connection is not null && IsSound(connection.Client))
            return false;
        Dispose();
        connection = new TcpClient { NoDelay = true };
        await connection.ConnectAsync(line.Host, line.Port, deadline);
        return true;
    }

    public async Task<byte[]> ExchangeAsync(byte unit, byte[] request, CancellationToken deadline)
    {
        NetworkStream stream = connection?.GetStream() ?? throw new EndOfStreamException();
        unanswered.Add(++transaction);
        await stream.WriteAsync(new TcpFrame(transaction, unit, request).ToBytes(), deadline);
        TcpFrame reply;
        do
        {
            reply = await ReadFrameAsync(stream, deadline);
            if (!unanswered.Remove(reply.Transaction))
            {
                throw new InvalidDataException(
                    "The answer has the wrong transaction id. Check for a gateway that mixes up its clients."
                );
            }
        } while (reply.Transaction != transaction);

        return reply.Unit == unit
            ? reply.Pdu
            : throw new InvalidDataException(
                $"Unit {reply.Unit} answered. Check the unit id, and for a gateway that mixes up its replies."
            );
    }

    public void Dispose()
    {
        connection?.Dispose();
        connection = null;
        unanswered.Clear();
    }

    // Many devices close a connection that has been idle. That is no fault, so it costs no request.
    private bool IsSound(Socket socket)
    {
        if (!socket.Connected || unanswered.Count >= UnansweredMax)
            return false;
        return !socket.Poll(0, SelectMode.SelectRead) || (socket.Available > 0 && unanswered.Count > 0);
    }

    private async Task<TcpFrame> ReadFrameAsync(NetworkStream stream, CancellationToken deadline)
    {
        // A wait that ends before a frame has begun leaves the connection fit for use. One that ends later does not.
        _ = await stream.ReadAsync(Memory<byte>.Empty, deadline);
        try
        {
            return await TcpFrame.ReadAsync(stream, deadline);
        }
        catch (OperationCanceledException)
        {
            Dispose();
            throw;
        }
    }
}
