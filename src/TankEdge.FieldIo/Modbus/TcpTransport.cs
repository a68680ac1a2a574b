using System.Net.Sockets;

namespace TankEdge.FieldIo.Modbus;

/// <summary>Modbus TCP. A failed exchange drops the connection, so a late reply has nowhere to arrive.</summary>
internal sealed class TcpTransport(ModbusLine line) : IModbusTransport
{
    private TcpClient? connection;
    private ushort transaction;

    public async Task<byte[]> ExchangeAsync(ModbusUnit unit, byte[] request, CancellationTokenSource deadline)
    {
        // Many devices close a connection that has been idle. That is no fault, so it costs no request.
        if (connection?.Client is { } socket && socket.Poll(0, SelectMode.SelectRead))
            Dispose();
        if (connection is null)
        {
            connection = new TcpClient { NoDelay = true };
            await connection.ConnectAsync(line.Host, line.Port, deadline.Token);
        }

        NetworkStream stream = connection.GetStream();
        await stream.WriteAsync(new TcpFrame(++transaction, unit.Id, request).ToBytes(), deadline.Token);
        TcpFrame reply = await TcpFrame.ReadAsync(stream, deadline.Token);
        if (reply.Transaction != transaction)
        {
            throw new InvalidDataException(
                "The answer has the wrong transaction id. Check for a gateway that mixes up its clients."
            );
        }

        return reply.Unit == unit.Id
            ? reply.Pdu
            : throw new InvalidDataException("Another unit answered. Check the unit id.");
    }

    public void Abandon(ModbusUnit unit) => Dispose();

    public void Dispose()
    {
        connection?.Dispose();
        connection = null;
    }
}
