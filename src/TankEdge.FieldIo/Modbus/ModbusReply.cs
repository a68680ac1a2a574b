namespace TankEdge.FieldIo.Modbus;

internal enum ModbusFailure
{
    None,

    /// <summary>The device sent an exception.</summary>
    Refusal,

    /// <summary>Nothing came in time, or a gateway says that nothing did.</summary>
    Silence,

    /// <summary>A sound reply came, but to another request.</summary>
    Misfit,

    /// <summary>The line could not be opened, was closed, or carried something else than Modbus.</summary>
    Line,
}

/// <summary>The outcome of one request. A bit is a cell of 0 or 1.</summary>
/// <param name="Trouble">Null on success; otherwise what went wrong and what to check.</param>
/// <param name="ExceptionCode">The device's exception code, or 0 if it sent none.</param>
public readonly record struct ModbusReply(ushort[] Cells, string? Trouble = null, byte ExceptionCode = 0)
{
    internal ModbusFailure Failure { get; private init; }

    /// <summary>True if the device itself said yes or no, so that its other points are worth asking for.</summary>
    internal bool IsFromDevice => Failure is ModbusFailure.None or ModbusFailure.Refusal;

    /// <summary>True if the connection works, whatever the state of the unit behind it.</summary>
    internal bool IsFromPeer => IsFromDevice || Failure == ModbusFailure.Misfit || ExceptionCode != 0;

    internal static ModbusReply Failed(ModbusFailure failure, string trouble, byte exceptionCode = 0) =>
        new([], trouble, exceptionCode) { Failure = failure };

    /// <summary>Checks a device's protocol data unit against the request, and unpacks it.</summary>
    internal static ModbusReply To(byte[] request, byte[] reply)
    {
        if (reply is [var function, var code] && function == (request[0] | Pdu.ExceptionFlag))
        {
            ModbusFailure failure = code switch
            {
                ExceptionCodes.GatewayPathDown => ModbusFailure.Line,
                ExceptionCodes.GatewayTargetSilent => ModbusFailure.Silence,
                _ => ModbusFailure.Refusal,
            };
            return Failed(failure, ModbusAdvice.OnException(request[0], code), code);
        }

        if (!Pdu.IsRead(request[0]))
            return reply.AsSpan().SequenceEqual(request.AsSpan(0, 5)) ? new ModbusReply([]) : ModbusAdvice.Misfit;

        var table = (ModbusTable)request[0];
        int count = Pdu.WordAt(request, 3);
        int length = Pdu.BytesFor(table, count);
        bool fits = reply.Length == length + 2 && reply[0] == request[0] && reply[1] == length;
        return fits ? new ModbusReply(Pdu.Unpack(table, reply.AsSpan(2), count)) : ModbusAdvice.Misfit;
    }
}
