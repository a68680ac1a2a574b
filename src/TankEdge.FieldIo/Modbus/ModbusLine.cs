using System.IO.Ports;

namespace TankEdge.FieldIo.Modbus;

public enum ModbusFraming
{
    Tcp,

    /// <summary>RTU frames on a serial line.</summary>
    Rtu,

    /// <summary>RTU frames through a transparent serial server.</summary>
    RtuOverTcp,
}

/// <summary>A serial line's format. It always has eight data bits.</summary>
/// <param name="Echoes">True for a two-wire adapter that hears its own requests.</param>
public sealed record SerialFormat(int Baud = 19200, Parity Parity = Parity.Even, int StopBits = 1, bool Echoes = false);

/// <summary>
/// The wire to one or more Modbus devices. For a serial line, <paramref name="Host"/> is the port's name.
/// </summary>
public sealed record ModbusLine(ModbusFraming Framing, string Host, int Port)
{
    public const string Forms = "tcp://HOST:PORT, rtu+tcp://HOST:PORT, or rtu:PORT such as rtu:/dev/ttyUSB0";

    public SerialFormat Serial { get; init; } = new();

    /// <summary>Null unless the text has one of the <see cref="Forms"/>.</summary>
    public static ModbusLine? Parse(string address)
    {
        if (address.StartsWith("rtu:", StringComparison.Ordinal))
        {
            return address[(address.StartsWith("rtu://", StringComparison.Ordinal) ? 6 : 4)..] is { Length: > 0 } port
                ? new ModbusLine(ModbusFraming.Rtu, port, 0)
                : null;
        }

        return
            Uri.TryCreate(address, UriKind.Absolute, out Uri? uri)
            && uri is { Scheme: "tcp" or "rtu+tcp", Host.Length: > 0, Port: not 0, PathAndQuery: "/", UserInfo: "" }
            ? new ModbusLine(
                uri.Scheme == "tcp" ? ModbusFraming.Tcp : ModbusFraming.RtuOverTcp,
                uri.IdnHost,
                uri.Port > 0 ? uri.Port : 502
            )
            : null;
    }

    /// <summary>A client that connects when it is first used, and again whenever it must.</summary>
    public IModbusClient Open() => new ModbusClient(this, new ReadLedger(Framing));

    public override string ToString() =>
        Framing switch
        {
            ModbusFraming.Rtu => $"rtu:{Host}",
            ModbusFraming.RtuOverTcp => $"rtu+tcp://{Host}:{Port}",
            _ => $"tcp://{Host}:{Port}",
        };
}
