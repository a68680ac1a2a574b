namespace TankEdge.FieldIo.Modbus;

public enum ModbusFraming
{
    Tcp,
}

/// <summary>The wire to one or more Modbus devices.</summary>
public sealed record ModbusLine(ModbusFraming Framing, string Host, int Port)
{
    public const string Forms = "tcp://HOST:PORT";

    /// <summary>Null unless the text has one of the <see cref="Forms"/>.</summary>
    public static ModbusLine? Parse(string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out Uri? uri)
        && uri is { Scheme: "tcp", Host.Length: > 0, Port: not 0, PathAndQuery: "/", UserInfo: "" }
            ? new ModbusLine(ModbusFraming.Tcp, uri.IdnHost, uri.Port > 0 ? uri.Port : 502)
            : null;

    /// <summary>A client that connects when it is first used, and again whenever it must.</summary>
    public IModbusClient Open() => new ModbusClient(new TcpTransport(this));

    public override string ToString() => $"tcp://{Host}:{Port}";
}
