using System.IO.Ports;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.FieldIo.Modbus;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads a Modbus device, and where a point lies in it.</summary>
internal static class ModbusSections
{
    private const string BroadcastCure = "Give the device its own unit id, from 1 to 247.";

    private static readonly Limits Address = new(0, ushort.MaxValue);

    public static ModbusDeviceSettings? ReadDevice(string id, YamlMap map, IEnumerable<ModbusDeviceSettings> others)
    {
        var line = ModbusLine.Parse(
            map.OptionalText("modbus", $"A Modbus device's address: {ModbusLine.Forms}.") ?? ""
        );
        SerialFormat format = new(
            map.WholeNumber("baud", new Limits(300, 1e6), "The speed of an RTU line.", 19200),
            map.Choice("parity", "The parity of a serial line.", Parity.Even),
            map.WholeNumber("stopBits", new Limits(1, 2), "The stop bits of a serial line.", 1),
            map.Flag("echoes", "True for a two-wire adapter that hears its own requests.")
        );
        line = line is null ? null : line with { Serial = format };
        if (
            others.FirstOrDefault(other => other.Line.ToString() == line?.ToString() && other.Line != line) is
            { } sharing
        )
        {
            map.Refuse(
                "modbus",
                $"The device '{sharing.Id}' is on the same line with other settings.",
                "Give both the same baud, parity, stopBits and echoes."
            );
        }

        if (others.FirstOrDefault(other => IsAlias(other.Line, line)) is { } same)
            map.Refuse("modbus", $"The device '{same.Id}' has this port under another name.", "Give both one name.");

        int unit = map.WholeNumber("unit", new Limits(0, 255), "The Modbus unit id.", 1);
        double timeoutS = map.Number("timeoutS", new Limits(0.01, 60), "How long the device may take to answer.", 1);
        double pauseS = map.Number(
            "pauseS",
            new Limits(0, 10),
            "The least time from a reply to the next request. Up to 0.5 s is learnt without it.",
            0
        );
        double connectPauseS = map.Number(
            "connectPauseS",
            new Limits(0, 30),
            "The least time from connecting to the first request.",
            0
        );
        LifeCounter? lifeCounter = ModbusHealthSections.ReadLifeCounter(map);
        if (line is not null)
        {
            return new ModbusDeviceSettings
            {
                Id = id,
                Line = line,
                Unit = (byte)unit,
                Timeout = TimeSpan.FromSeconds(timeoutS),
                Pause = TimeSpan.FromSeconds(pauseS),
                ConnectPause = TimeSpan.FromSeconds(connectPauseS),
                LifeCounter = lifeCounter,
            };
        }

        map.Refuse("modbus", "This is not a Modbus address.", $"Write {ModbusLine.Forms}.");
        return null;
    }

    public static ModbusPoint? ReadPoint(YamlMap map, bool isContact, bool isOutput)
    {
        ModbusTable[] tables = isOutput ? [ModbusTable.Holding, ModbusTable.Coil] : Enum.GetValues<ModbusTable>();
        int?[] addresses =
        [
            .. tables.Select(table =>
                map.OptionalWholeNumber(
                    Names.Of(table),
                    Address,
                    $"The address in the {Names.Of(table)} table, counted from 0."
                )
            ),
        ];
        bool isLiteral = map.Flag("fromZero", "Confirms an address that looks like a reference number such as 40001.");
        RegisterFormat format = new(
            map.Choice("type", "How the number is stored.", RegisterType.Uint16),
            map.Choice("wordOrder", "Which word of a long value comes first.", PartOrder.HighFirst),
            map.Choice("byteOrder", "Which byte of each word comes first.", PartOrder.HighFirst)
        );
        int? bit = map.OptionalWholeNumber(
            "bit",
            new Limits(0, 15),
            $"For a {(isOutput ? "relay" : "contact")} in a register: its bit, 0 the lowest."
        );
        int chosen = Array.FindIndex(addresses, address => address is not null);
        if (map.OneOf([.. tables.Select(Names.Of)]) is not { } key || chosen < 0)
            return null;
        ModbusPoint point = new(tables[chosen], (ushort)(addresses[chosen] ?? 0), format) { Bit = bit };
        if (point.Table is ModbusTable.Coil or ModbusTable.Discrete && !isContact)
            map.Refuse(key, "A single bit cannot carry this value.", "Name a register.");
        if (bit is not null && !isContact)
            map.Refuse("bit", "A single bit cannot carry this value.", "Remove it.");
        if (point.Address + point.Length > ushort.MaxValue + 1)
            map.Refuse(key, "The value would end beyond the last address.", "Correct the address or the type.");
        if (!isLiteral && point.IfReferenceNumber is { } meant)
        {
            map.Refuse(
                key,
                $"Is {point.Address} a reference number from a manual, or counted from 0?",
                $"For the first write {meant}; for the second add 'fromZero: true'."
            );
        }

        return point;
    }

    public static ModbusPoint? ReadInput(YamlMap map, InputPoint input, ModbusDeviceSettings? device)
    {
        ModbusPoint? point = ReadPoint(map, input.IsContact, isOutput: false);
        StatusBit? status = ModbusHealthSections.ReadStatusBit(map);
        ErrorCodes? codes = ModbusHealthSections.ReadErrorCodes(map, point);
        if (IsBroadcast(device))
            map.Warn("device", "Unit 0 is the broadcast address, which no device should answer.", BroadcastCure);
        return point is null ? null : point with { Status = status, ErrorCodes = codes };
    }

    public static ModbusPoint? ReadOutput(YamlMap map, OutputPoint output, ModbusDeviceSettings? device)
    {
        if (ReadPoint(map, output.IsContact, isOutput: true) is not { } point || device is null)
            return null;
        bool isInteger = point.Format.Type is not (RegisterType.Float32 or RegisterType.Float64);
        if (!output.IsContact && isInteger && !map.Has("rawAtFull"))
        {
            (string cause, string scale) =
                output.Kind == Output.OxygenSetPoint
                    ? ("A set point in whole mg/L is too coarse.", "rawAtFull and fullMgL, such as 1000 and 10")
                    : ("A whole number from 0 to 1 could only be shut or open.", "rawAtFull, such as 10000");
            map.Refuse(Names.Of(point.Table), cause, $"Add {scale}, or a float type.");
        }

        if (point.Bit is not null && (point.Table == ModbusTable.Coil || !isInteger))
            map.Refuse("bit", "Only a whole number in a register has bits.", "Remove it, or correct the type.");
        if (IsBroadcast(device))
            map.Refuse("device", "Unit 0 is the broadcast address, which every device obeys.", BroadcastCure);
        return point;
    }

    private static bool IsBroadcast(ModbusDeviceSettings? device) =>
        device is { Unit: 0, Line.Framing: not ModbusFraming.Tcp };

    private static bool IsAlias(ModbusLine one, ModbusLine? other) =>
        other is { Framing: ModbusFraming.Rtu }
        && one.Host != other.Host
        && Terminals.NameOf(one) == Terminals.NameOf(other);
}
