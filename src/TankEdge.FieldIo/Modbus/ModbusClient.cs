using System.Net.Sockets;

namespace TankEdge.FieldIo.Modbus;

/// <summary>Builds requests and checks replies, one at a time, over any transport.</summary>
internal sealed class ModbusClient(IModbusTransport transport) : IModbusClient
{
    private static readonly ModbusReply Mismatch = ModbusReply.Failed(
        "The answer does not fit the request. Check for a second master on the line."
    );

    private readonly SemaphoreSlim turn = new(1);

    public Task<ModbusReply> ReadAsync(
        ModbusUnit unit,
        ModbusTable table,
        ushort start,
        int count,
        CancellationToken stop
    )
    {
        int length = Pdu.BytesFor(table, count);
        return AskAsync(
            unit,
            [(byte)table, .. Pdu.Words(start, (ushort)count)],
            reply =>
                reply.Length == length + 2 && reply[1] == length ? Pdu.Unpack(table, reply.AsSpan(2), count) : null,
            stop
        );
    }

    public Task<ModbusReply> WriteAsync(
        ModbusUnit unit,
        ModbusTable table,
        ushort start,
        ushort[] cells,
        CancellationToken stop
    )
    {
        byte[] request = (table, cells) switch
        {
            (ModbusTable.Coil, [var on]) => [Pdu.WriteCoil, .. Pdu.Words(start, on != 0 ? Pdu.CoilOn : (ushort)0)],
            (ModbusTable.Holding, [var word]) => [Pdu.WriteRegister, .. Pdu.Words(start, word)],
            (ModbusTable.Holding, _) =>
            [
                Pdu.WriteRegisters,
                .. Pdu.Words(start, (ushort)cells.Length),
                (byte)(cells.Length * 2),
                .. Pdu.Words(cells),
            ],
            _ => throw new ArgumentOutOfRangeException(
                nameof(table),
                table,
                "Expected one coil, or holding registers."
            ),
        };
        return AskAsync(unit, request, reply => reply.AsSpan().SequenceEqual(request.AsSpan(0, 5)) ? [] : null, stop);
    }

    public void Dispose()
    {
        transport.Dispose();
        turn.Dispose();
    }

    private static string Explain(byte code) =>
        code switch
        {
            ModbusReply.IllegalFunction => "The device does not have this table (exception 1). Try another one.",
            ModbusReply.IllegalAddress => "The device has no such address (exception 2). Addresses here count from 0.",
            ModbusReply.IllegalValue =>
                "The device refused the value or the count (exception 3). Check type and scaling.",
            ModbusReply.GatewayPathDown or ModbusReply.GatewayTargetSilent =>
                "The gateway cannot reach the device (exception 10 or 11). Check the unit id and the wiring.",
            _ => $"The device reports a failure (exception {code}). See its manual.",
        };

    private async Task<ModbusReply> AskAsync(
        ModbusUnit unit,
        byte[] request,
        Func<byte[], ushort[]?> read,
        CancellationToken stop
    )
    {
        await turn.WaitAsync(stop);
        bool isClean = false;
        try
        {
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop);
            deadline.CancelAfter(unit.Timeout);
            byte[] reply = await transport.ExchangeAsync(unit, request, deadline);
            ModbusReply result =
                reply is [var function, var code] && function == (request[0] | Pdu.ExceptionFlag)
                    ? ModbusReply.Failed(Explain(code), code)
                : reply[0] == request[0] && read(reply) is { } cells ? new ModbusReply(cells)
                : Mismatch;
            isClean = result != Mismatch;
            return result;
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return ModbusReply.Failed(
                $"No answer within {unit.Timeout.TotalSeconds:0.###} s. Check the address, the unit id and the wiring."
            );
        }
        catch (InvalidDataException error)
        {
            return ModbusReply.Failed(error.Message);
        }
        catch (EndOfStreamException)
        {
            return ModbusReply.Failed("The device closed the connection. Check how many clients it accepts.");
        }
        catch (Exception error) when (error is IOException or SocketException or UnauthorizedAccessException)
        {
            return ModbusReply.Failed($"{error.Message.TrimEnd('.')}. Check the address and the cable.");
        }
        finally
        {
            if (!isClean)
                transport.Abandon(unit);
            turn.Release();
        }
    }
}
