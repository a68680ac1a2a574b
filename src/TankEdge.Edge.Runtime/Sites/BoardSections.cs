using TankEdge.Core.Field;
using TankEdge.FieldIo.Converters;
using TankEdge.FieldIo.Gpio;
using TankEdge.Files.Yaml;
using static System.FormattableString;

namespace TankEdge.Edge.Sites;

/// <summary>Reads what is wired to the box itself: GPIO pins and analogue converters.</summary>
internal static class BoardSections
{
    // NAMUR NE 43: a transmitter signals its failure with 21 mA or more.
    private const double FailureAmps = 0.021;
    private const double LiveZeroAmps = 0.004;

    public static GpioDeviceSettings ReadGpio(string id, YamlMap map) =>
        new()
        {
            Id = id,
            Chip = map.OptionalWholeNumber("gpioChip", new Limits(0, 999), "GPIO pins: the N of /dev/gpiochipN.") ?? 0,
        };

    public static ConverterSettings ReadConverter(string id, YamlMap map)
    {
        ConverterChip chip = map.Choice("converter", "An analogue-to-digital converter.", ConverterChip.Ads1115);
        bool isI2c = chip == ConverterChip.Ads1115;
        return new ConverterSettings
        {
            Id = id,
            Chip = chip,
            Bus = map.OptionalWholeNumber("bus", new Limits(0, 99), "The converter's bus. By default I²C 1, or SPI 0.")
                ?? (isI2c ? 1 : 0),
            Address = map.OptionalWholeNumber(
                "address",
                new Limits(0, 127),
                "Its I²C address, by default 0x48; or its SPI chip select, 0."
            ) ?? (isI2c ? 0x48 : 0),
            ReferenceVolts = map.Number("referenceVolts", new Limits(0.25, 5.5), "The MCP3008's full scale.", 3.3),
        };
    }

    public static WiredPin ReadInputPin(YamlMap map, InputPoint input)
    {
        WiredPin pin = ReadPin(map, input.IsContact || input.Kind == Input.RainTotal);
        if (input.Kind == Input.RainTotal && map.IsPresent && !map.Has("factor"))
            map.Refuse("pin", "The size of one tip is not given.", "Add it in mm, as 'factor: 0.2'.");
        return pin with
        {
            Pull = map.Choice("pull", "The pin's resistor.", Pull.None),
            DebounceS = map.Number(
                "debounceS",
                new Limits(0, 5),
                "How long the pin must be steady to count.",
                pin.DebounceS
            ),
        };
    }

    public static WiredPin ReadOutputPin(YamlMap map, OutputPoint output) => ReadPin(map, output.IsContact);

    public static ConverterChannel ReadChannel(YamlMap map, InputPoint input, ConverterSettings? converter)
    {
        int? channel = map.OptionalWholeNumber(
            "channel",
            new Limits(0, (converter?.Channels ?? 8) - 1),
            "On a converter: the channel."
        );
        map.Require("channel");
        if (input.IsContact)
            map.Refuse("channel", "A converter cannot read a contact.", "Wire it to a pin.");
        double? shuntOhm = map.OptionalNumber(
            "shuntOhm",
            new Limits(1, 1000),
            "The resistor in a current loop. With it the channel reads in mA, else in V."
        );
        if (shuntOhm is { } ohm && converter is not null)
            CheckShunt(map, ohm, converter.FullScaleVolts);
        return new ConverterChannel(channel ?? 0, shuntOhm);
    }

    private static void CheckShunt(YamlMap map, double shuntOhm, double fullScaleVolts)
    {
        if (shuntOhm * FailureAmps < fullScaleVolts)
            return;
        string cause = Invariant(
            $"The converter's {fullScaleVolts} V are reached at {1000 * fullScaleVolts / shuntOhm:0.#} mA. "
        );
        string cure = Invariant(
            $"Use less than {Math.Floor(fullScaleVolts / FailureAmps)} Ω, and keep 22 mA below the converter's supply."
        );
        if (shuntOhm * LiveZeroAmps >= fullScaleVolts)
            map.Refuse("shuntOhm", $"{cause}No measurement could be read.", cure);
        else
            map.Warn("shuntOhm", $"{cause}A higher current cannot be read, and may damage it.", cure);
    }

    private static WiredPin ReadPin(YamlMap map, bool fitsAPin)
    {
        int? number = map.OptionalWholeNumber(
            "pin",
            new Limits(0, 1023),
            "On a GPIO chip: the line's number, as gpioinfo shows it."
        );
        map.Require("pin");
        if (!fitsAPin)
        {
            map.Refuse(
                "pin",
                "A pin is only on or off, and cannot carry this value.",
                "Use a converter or a Modbus register."
            );
        }

        return new WiredPin(
            number ?? 0,
            map.Flag("activeLow", "True if a low pin means on, as with most relay boards and a switch to ground.")
        );
    }
}
