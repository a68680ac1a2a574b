using System.Net;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.FieldIo;
using TankEdge.FieldIo.Converters;
using TankEdge.FieldIo.Gpio;
using TankEdge.FieldIo.Modbus;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Finds points that share a pin, a channel, a coil or a register, under whatever device names.</summary>
internal sealed class Terminals
{
    private readonly List<(InputPoint Point, Terminal At)> inputs = [];
    private readonly List<(OutputPoint Point, Terminal At)> outputs = [];
    private readonly List<Terminal> lifeCounters = [];

    /// <summary>The same text for all the spellings of one line that can be told without asking the network.</summary>
    public static string NameOf(ModbusLine line)
    {
        if (line.Framing == ModbusFraming.Rtu)
            return PortBehind(line.Host);
        bool isLocalhost = line.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase);
        return $"{(isLocalhost ? $"{IPAddress.Loopback}" : line.Host.TrimEnd('.'))}:{line.Port}";
    }

    public void AddLifeCounter(ModbusDeviceSettings device)
    {
        if (device.LifeCounter is { } counter)
            lifeCounters.Add(Of(device, counter.Point));
    }

    public void Add(InputPoint input, YamlMap map, DeviceSettings? device, object place)
    {
        if (Of(device, place) is not { } terminal || !map.AreSound(terminal.Key))
            return;
        foreach ((InputPoint other, _) in inputs.Where(taken => taken.At.Overlaps(terminal)))
        {
            if (terminal.IsPin)
                RefusePin(map, terminal);
            else if (MustDiffer(input, other))
                map.Warn(terminal.Key, $"'{other}' is read from the same place.", "Give each sensor its own.");
        }

        inputs.Add((input, terminal));
    }

    public void Add(OutputPoint output, YamlMap map, DeviceSettings? device, object place)
    {
        if (Of(device, place) is not { } terminal || !map.AreSound(terminal.Key))
            return;
        foreach ((OutputPoint other, Terminal taken) in outputs)
        {
            if (taken.Overlaps(terminal) && terminal.IsPin)
            {
                RefusePin(map, terminal);
            }
            else if (taken.Overlaps(terminal))
            {
                map.Refuse(terminal.Key, $"It overlaps the output '{other}'.", "Give each output its own address.");
            }
            else if ((taken.IsAnyUnit || terminal.IsAnyUnit) && terminal.Overlaps(taken with { Unit = terminal.Unit }))
            {
                map.Warn(
                    terminal.Key,
                    $"It may overlap the output '{other}', since many devices also answer as units 0 and 255.",
                    "Give each device its own unit id."
                );
            }
        }

        foreach ((InputPoint input, _) in inputs.Where(taken => taken.At.Overlaps(terminal)))
        {
            if (terminal.IsPin)
                RefusePin(map, terminal);
            else if (!input.IsOwn)
                WarnOfEcho(map, terminal, input);
        }

        if (lifeCounters.Exists(terminal.Overlaps))
            map.Refuse(terminal.Key, "It overlaps a lifeCounter, which only the PLC may change.", "Move one of them.");
        outputs.Add((output, terminal));
    }

    private static string PortBehind(string name)
    {
        try
        {
            return File.ResolveLinkTarget(name, returnFinalTarget: true)?.FullName ?? name;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // A file may be checked on another machine than the one that has the port.
            return name;
        }
    }

    private static void RefusePin(YamlMap map, Terminal pin) =>
        map.Refuse(pin.Key, $"Pin {pin.Start} is used twice.", "Give each point its own pin.");

    private static void WarnOfEcho(YamlMap map, Terminal terminal, InputPoint input) =>
        map.Warn(
            terminal.Key,
            $"The input '{input}' is read from the same place, so it only repeats this command and shows no fault.",
            "Wire that input to its own sensor or contact, or remove it."
        );

    // One contact may well serve twice, as a fault contact that is common to two pumps does.
    private static bool MustDiffer(InputPoint one, InputPoint other) =>
        (one.Kind, other.Kind) switch
        {
            (Input.PumpRunning, Input.PumpRunning) => true,
            (Input.HighFloat, Input.LowFloat) or (Input.LowFloat, Input.HighFloat) => true,
            _ => !one.IsContact && !other.IsContact && !one.IsOwn && !other.IsOwn,
        };

    private static Terminal? Of(DeviceSettings? device, object place) =>
        (device, place) switch
        {
            (ModbusDeviceSettings unit, ModbusPoint point) => Of(unit, point),
            (GpioDeviceSettings chip, WiredPin pin) => new("pin", $"{chip.Chip}", pin.Number),
            (ConverterSettings converter, ConverterChannel channel) => new(
                "channel",
                $"{converter.Chip} {converter.Bus} {converter.Address}",
                channel.Number
            ),
            _ => null,
        };

    private static Terminal Of(ModbusDeviceSettings device, ModbusPoint point)
    {
        Terminal whole = new(Names.Of(point.Table), NameOf(device.Line), point.Address)
        {
            Unit = device.Unit,
            Count = point.Length,
        };
        if (point.Bit is null || point.Table is ModbusTable.Coil or ModbusTable.Discrete)
            return whole;
        ushort[] masks = point.Encode(1);
        int word = Array.FindIndex(masks, mask => mask != 0);
        return whole with { Start = point.Address + word, Count = 1, Mask = masks[word] };
    }

    /// <param name="Key">The key that holds the address, which is also the kind of terminal.</param>
    /// <param name="Hardware">The chip or the line.</param>
    private sealed record Terminal(string Key, string Hardware, int Start)
    {
        public int? Unit { get; init; }

        public int Count { get; init; } = 1;

        /// <summary>The bits of a register that are in use.</summary>
        public ushort Mask { get; init; } = ushort.MaxValue;

        public bool IsPin => Key == "pin";

        public bool IsAnyUnit => Unit is 0 or 255;

        public bool Overlaps(Terminal other) =>
            (Key, Hardware, Unit) == (other.Key, other.Hardware, other.Unit)
            && Start < other.Start + other.Count
            && other.Start < Start + Count
            && (Mask & other.Mask) != 0;
    }
}
