namespace TankEdge.FieldIo.Modbus;

/// <summary>
/// All that TankEdge needs of Modbus. <see cref="ModbusClient"/> stands in for NModbus here, and a class over that
/// library could take its place. Requests may overlap, and only cancellation throws.
/// </summary>
public interface IModbusClient : IDisposable
{
    Task<ModbusReply> ReadAsync(ModbusUnit unit, ModbusTable table, ushort start, int count, CancellationToken stop);

    /// <summary>Writes one coil, or one or more holding registers.</summary>
    Task<ModbusReply> WriteAsync(
        ModbusUnit unit,
        ModbusTable table,
        ushort start,
        ushort[] cells,
        CancellationToken stop
    );
}

/// <summary>One device on a line, and how long it may take to answer.</summary>
public readonly record struct ModbusUnit(byte Id, TimeSpan Timeout)
{
    /// <summary>The least time from a reply on the line to the next request. A longer one may be learnt.</summary>
    public TimeSpan Pause { get; init; }

    /// <summary>The least time from opening the line to the first request.</summary>
    public TimeSpan ConnectPause { get; init; }
}
