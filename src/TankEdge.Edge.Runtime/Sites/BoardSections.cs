using TankEdge.Core.Field;
using TankEdge.FieldIo.Converters;
using TankEdge.FieldIo.Gpio;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads what is wired to the box itself: GPIO pins and analogue converters.</summary>
internal static class BoardSections
{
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

    public static WiredPin ReadInputPin(YamlMap map, InputPoint input, GpioDeviceSettings? chip)
    {
        WiredPin pin = ReadPin(map, chip, input.IsContact || input.Kind == Input.RainTotal);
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

    public static WiredPin ReadOutputPin(YamlMap map, OutputPoint output, GpioDeviceSettings? chip) =>
        ReadPin(map, chip, output.IsContact);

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
        return new ConverterChannel(
            channel ?? 0,
            map.OptionalNumber(
                "shuntOhm",
                new Limits(1, 1000),
                "The resistor in a current loop. With it the channel reads in mA, else in V."
            )
        );
    }

    private static WiredPin ReadPin(YamlMap map, GpioDeviceSettings? chip, bool fitsAPin)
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

        if (chip?.Inputs.Values.Concat(chip.Outputs.Values).Any(taken => taken.Number == number) == true)
            map.Refuse("pin", $"Pin {number} is used twice.", "Give each point its own pin.");
        return new WiredPin(
            number ?? 0,
            map.Flag("activeLow", "True if a low pin means on, as with most relay boards and a switch to ground.")
        );
    }
}
