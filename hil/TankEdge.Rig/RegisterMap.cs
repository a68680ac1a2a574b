using TankEdge.Core.Field;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Rig;

/// <summary>Where the rig keeps each point: holding registers, as float32 with the high word first.</summary>
internal static class RegisterMap
{
    private const int FirstPumpInput = 100;
    private const int FirstOutput = 200;
    private const int FirstPumpOutput = 300;
    private const int RegistersPerPump = 10;

    public static ModbusPoint Of(InputPoint point) =>
        At(
            point.IsPerPump
                ? FirstPumpInput + (RegistersPerPump * point.Pump) + (2 * (point.Kind - Input.PumpRunning))
                : 2 * (int)point.Kind
        );

    public static ModbusPoint Of(OutputPoint point) =>
        At(
            point.IsPerPump
                ? FirstPumpOutput + (RegistersPerPump * point.Pump) + (2 * (point.Kind - Output.PumpRun))
                : FirstOutput + (2 * (int)point.Kind)
        );

    private static ModbusPoint At(int address) =>
        new(ModbusTable.Holding, (ushort)address, new RegisterFormat(RegisterType.Float32));
}
