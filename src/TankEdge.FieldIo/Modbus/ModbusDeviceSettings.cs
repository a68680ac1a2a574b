namespace TankEdge.FieldIo.Modbus;

public sealed record ModbusDeviceSettings : WiredDevice<ModbusPoint>
{
    public required ModbusLine Line { get; init; }

    public byte Unit { get; init; } = 1;

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(1);

    internal override IFieldDevice Open(Hardware hardware) => new ModbusDevice(this, hardware.ClientFor(Line));
}
