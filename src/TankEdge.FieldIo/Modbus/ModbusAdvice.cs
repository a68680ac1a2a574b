using System.Net.Sockets;

namespace TankEdge.FieldIo.Modbus;

/// <summary>What to tell the user about each way in which a request fails.</summary>
internal static class ModbusAdvice
{
    public const string IgnoredRead =
        "The device answers other requests, but not this read. Check the address and the type.";

    public const string IgnoredWrite =
        "The device answers reads, but not this write. Check the address, the type, and that it allows writing.";

    public static ModbusReply Misfit { get; } =
        ModbusReply.Failed(
            ModbusFailure.Misfit,
            "The answer does not fit the request. Check for a second master on the line, "
                + "and that a gateway's own timeout is shorter than timeoutS."
        );

    public static string OnException(byte function, byte code) =>
        code switch
        {
            ExceptionCodes.IllegalFunction when Pdu.IsRead(function) =>
                "The device does not have this table (exception 1). Try another one.",
            ExceptionCodes.IllegalFunction =>
                "The device takes no write to this table (exception 1). Check that it allows writing over Modbus.",
            ExceptionCodes.IllegalAddress when Pdu.IsRead(function) =>
                "The device has no such address (exception 2). Addresses here count from 0. Check the type too.",
            ExceptionCodes.IllegalAddress =>
                "The device has no such address, or none that can be written (exception 2). "
                    + "Addresses here count from 0. Check the type too.",
            ExceptionCodes.IllegalValue when Pdu.IsRead(function) =>
                "The device refused the length of the read (exception 3). Check the type and the address.",
            ExceptionCodes.IllegalValue =>
                "The device refused the value or the count (exception 3). Check type and scaling.",
            ExceptionCodes.DeviceBusy => "The device is busy (exception 6). If this lasts, give it a pauseS.",
            ExceptionCodes.GatewayPathDown or ExceptionCodes.GatewayTargetSilent =>
                "The gateway cannot reach the device (exception 10 or 11). Check the unit id and the wiring.",
            _ => $"The device reports a failure (exception {code}). See its manual.",
        };

    public static string OnSilence(ModbusLine line, TimeSpan timeout) =>
        $"No answer within {timeout.TotalSeconds:0.###} s. "
        + line.Framing switch
        {
            ModbusFraming.Rtu => "Check the unit id, the baud rate, the parity and the wiring.",
            ModbusFraming.RtuOverTcp => "The connection stands, so check the unit id and the serial side.",
            _ => "The connection stands, so check the unit id, and any wiring behind a gateway.",
        };

    public static string OnNoConnection(TimeSpan timeout) =>
        $"No answer to connecting within {timeout.TotalSeconds:0.###} s. Check the address and the cable.";

    public static string OnError(Exception error) =>
        (error, (error.GetBaseException() as SocketException)?.SocketErrorCode) switch
        {
            (InvalidDataException, _) => error.Message,
            (EndOfStreamException, _) or (_, SocketError.ConnectionReset or SocketError.Shutdown) =>
                "The device closed the connection. Check how many clients it accepts, and which others it has.",
            (_, SocketError.ConnectionRefused) =>
                "The connection was refused. Check the port, that Modbus is turned on, and for other clients.",
            _ => $"{error.Message.TrimEnd('.')}. Check the address and the cable.",
        };
}
