namespace TankEdge.FieldIo.Modbus;

/// <summary>Why a server refuses a request, as the Modbus application protocol numbers it.</summary>
public static class ExceptionCodes
{
    public const byte IllegalFunction = 1;
    public const byte IllegalAddress = 2;
    public const byte IllegalValue = 3;
    public const byte DeviceBusy = 6;
    public const byte GatewayPathDown = 0x0A;
    public const byte GatewayTargetSilent = 0x0B;
}
