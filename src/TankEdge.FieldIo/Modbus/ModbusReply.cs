namespace TankEdge.FieldIo.Modbus;

/// <summary>The outcome of one request. A bit is a cell of 0 or 1.</summary>
/// <param name="Trouble">Null on success; otherwise what went wrong and what to check.</param>
/// <param name="ExceptionCode">The device's exception code, or 0 if it sent none.</param>
public readonly record struct ModbusReply(ushort[] Cells, string? Trouble = null, byte ExceptionCode = 0)
{
    internal const byte IllegalFunction = 1;
    internal const byte IllegalAddress = 2;
    internal const byte IllegalValue = 3;
    internal const byte DeviceBusy = 6;
    internal const byte GatewayPathDown = 0x0A;
    internal const byte GatewayTargetSilent = 0x0B;

    /// <summary>True if the device itself said no, so that its other points are still worth asking for.</summary>
    internal bool IsFromDevice => ExceptionCode is not (0 or GatewayPathDown or GatewayTargetSilent);

    internal static ModbusReply Failed(string trouble, byte exceptionCode = 0) => new([], trouble, exceptionCode);
}
