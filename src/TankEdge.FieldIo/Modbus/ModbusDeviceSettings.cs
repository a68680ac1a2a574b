namespace TankEdge.FieldIo.Modbus;

/// <summary>A register or bit that a PLC's program keeps changing while it runs.</summary>
/// <param name="StillS">Once it has not changed for this long, all the device's inputs are stale.</param>
public sealed record LifeCounter(ModbusPoint Point, double StillS);

public sealed record ModbusDeviceSettings : WiredDevice<ModbusPoint>
{
    public required ModbusLine Line { get; init; }

    public byte Unit { get; init; } = 1;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(1);

    /// <inheritdoc cref="ModbusUnit.Pause"/>
    public TimeSpan Pause { get; init; }

    /// <inheritdoc cref="ModbusUnit.ConnectPause"/>
    public TimeSpan ConnectPause { get; init; }

    public LifeCounter? LifeCounter { get; init; }

    internal override IFieldDevice Open(Hardware hardware) => new ModbusDevice(this, hardware.BusFor(Line));
}
