using TankEdge.Control.Signals;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.FieldIo.Modbus;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads how a Modbus device shows that its values are not to be believed.</summary>
internal static class ModbusHealthSections
{
    private const string CodesKey = "errorCodes";

    public static LifeCounter? ReadLifeCounter(YamlMap device)
    {
        YamlMap map = device.Section("lifeCounter", "A register or bit that a PLC's program keeps changing.");
        ModbusPoint? point = ModbusSections.ReadPoint(map, isContact: true, isOutput: false);
        double stillS = map.Number(
            "stillS",
            new Limits(0.1, 86400),
            "Once it has stood still for this long, all the device's inputs are stale.",
            30
        );
        return point is null ? null : new LifeCounter(point, stillS);
    }

    public static StatusBit? ReadStatusBit(YamlMap input)
    {
        YamlMap map = input.Section("statusBit", "A bit in the same device that is on while this reading has failed.");
        ModbusPoint? point = ModbusSections.ReadPoint(map, isContact: true, isOutput: false);
        bool isGoodWhenOn = map.Flag("goodWhenOn", "True if the bit is on while the reading is sound.");
        return point is null ? null : new StatusBit(point, isGoodWhenOn);
    }

    /// <param name="point">Null if its address is missing or wrong.</param>
    public static ErrorCodes? ReadErrorCodes(YamlMap input, ModbusPoint? point)
    {
        double[]? listed = input.Numbers(
            CodesKey,
            new Limits(float.MinValue, float.MaxValue),
            "The device's numbers that mean a failure. By default, a jump to an end of the type, such as 0x7FFF."
        );
        if (listed is null || point is null)
            return null;
        if (point.Bit is not null || point.Table is ModbusTable.Coil or ModbusTable.Discrete)
            input.Refuse(CodesKey, "A single bit has no error codes.", "Remove them, or add a statusBit.");

        RegisterType type = point.Format.Type;
        double[] codes = [.. listed.Select(code => AsDecoded(code, type))];
        bool isWhole = type is not (RegisterType.Float32 or RegisterType.Float64);
        if (isWhole && !codes.All(code => double.IsInteger(code) && RangeChecks.RawRangeOf(type).Contains(code)))
        {
            input.Refuse(
                CodesKey,
                $"One of them is no number of the type {Names.Of(type)}.",
                "List the device's own numbers, before any scaling."
            );
        }

        return new ErrorCodes(codes);
    }

    /// <summary>
    /// A valve goes straight to a position and rests there, so no position may pass for an error code.
    /// </summary>
    public static ModbusPoint SparePositions(ModbusPoint point, Scaling scaling)
    {
        bool IsPosition(double code) => scaling.Apply(Reading.Of(code)).OrNull() is >= -0.01 and <= 1.01;

        IReadOnlyList<double> usual = ErrorCodes.UsualFor(point.Format.Type).Values;
        return point.ErrorCodes is null && usual.Any(IsPosition)
            ? point with
            {
                ErrorCodes = new ErrorCodes([.. usual.Where(code => !IsPosition(code))]),
            }
            : point;
    }

    // A manual may give a code with or without its sign: 0x8000 and -32768 are the same 16 bits.
    private static double AsDecoded(double code, RegisterType type) =>
        (type, code) switch
        {
            (RegisterType.Uint16, >= short.MinValue and < 0) => code + 0x1_0000,
            (RegisterType.Int16, > short.MaxValue and <= ushort.MaxValue) => code - 0x1_0000,
            (RegisterType.Uint32, >= int.MinValue and < 0) => code + 0x1_0000_0000,
            (RegisterType.Int32, > int.MaxValue and <= uint.MaxValue) => code - 0x1_0000_0000,
            (RegisterType.Float32, _) => (float)code,
            _ => code,
        };
}
