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
    private const int PumpResetOffset = 4;
    private const int FirstOwnPoint = 400;

    // Each of several outlets has the same layout again, the first from 1000.
    private const int RegistersPerOutlet = 1000;

    public static ModbusPoint Of(InputPoint point) =>
        point is { IsOwn: true, Owner: { } own }
            ? At(FirstOwnPoint + (2 * own.Index), null)
            : At(
                point.IsPerPump
                    ? FirstPumpInput + (RegistersPerPump * point.Pump) + (2 * (point.Kind - Input.PumpRunning))
                    : 2 * (int)point.Kind,
                point.Owner
            );

    public static ModbusPoint Of(OutputPoint point) =>
        At(
            point.IsPerPump
                ? FirstPumpOutput
                    + (RegistersPerPump * point.Pump)
                    + (point.Kind == Output.PumpReset ? PumpResetOffset : 2 * (point.Kind - Output.PumpRun))
                : FirstOutput + (2 * (int)point.Kind),
            point.Owner
        );

    private static ModbusPoint At(int address, PointOwner? outlet) =>
        new(
            ModbusTable.Holding,
            (ushort)(address + (RegistersPerOutlet * (outlet?.Index + 1 ?? 0))),
            new RegisterFormat(RegisterType.Float32)
        );
}
