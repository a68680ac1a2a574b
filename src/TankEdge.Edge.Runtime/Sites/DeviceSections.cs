using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.FieldIo;
using TankEdge.FieldIo.Converters;
using TankEdge.FieldIo.Gpio;
using TankEdge.FieldIo.Modbus;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads a site's devices, and hands each input and output to the device that it names.</summary>
internal sealed class DeviceSections
{
    private readonly OrderedDictionary<string, DeviceSettings?> devices = [];

    public DeviceSections(YamlMap site)
    {
        foreach (
            (string id, YamlMap map) in site.NamedSections(
                "devices",
                "The hardware that inputs and outputs are wired to.",
                required: true
            )
        )
        {
            devices[id] = map.ReadOneOf<DeviceSettings>(
                ("modbus", () => ModbusSections.ReadDevice(id, map, devices.Values.OfType<ModbusDeviceSettings>())),
                ("gpioChip", () => BoardSections.ReadGpio(id, map)),
                ("converter", () => BoardSections.ReadConverter(id, map))
            );
        }
    }

    public void Wire(InputPoint input, YamlMap map)
    {
        (string id, DeviceSettings? device) = DeviceOf(map);
        if (
            (device is ModbusDeviceSettings || map.IsBlank)
            && ModbusSections.ReadPoint(map, input.IsContact, isOutput: false) is { } point
        )
        {
            devices[id] = (device as ModbusDeviceSettings)?.With(input, point);
        }

        if (
            (device is GpioDeviceSettings || map.IsBlank)
            && BoardSections.ReadInputPin(map, input, device as GpioDeviceSettings) is { } pin
        )
        {
            devices[id] = (device as GpioDeviceSettings)?.With(input, pin);
        }

        if (
            (device is ConverterSettings || map.IsBlank)
            && BoardSections.ReadChannel(map, input, device as ConverterSettings) is { } channel
        )
        {
            devices[id] = (device as ConverterSettings)?.With(input, channel);
        }
    }

    public void Wire(OutputPoint output, YamlMap map)
    {
        (string id, DeviceSettings? device) = DeviceOf(map);
        if (
            (device is ModbusDeviceSettings || map.IsBlank)
            && ModbusSections.ReadOutput(map, output, device as ModbusDeviceSettings) is { } point
        )
        {
            devices[id] = (device as ModbusDeviceSettings)?.With(output, point);
        }

        if (
            (device is GpioDeviceSettings || map.IsBlank)
            && BoardSections.ReadOutputPin(map, output, device as GpioDeviceSettings) is { } pin
        )
        {
            devices[id] = (device as GpioDeviceSettings)?.With(output, pin);
        }

        if (device is not ConverterSettings)
            return;
        map.Refuse("device", "A converter has no outputs.", "Name a Modbus device or a GPIO chip.");
        map.Abandon();
    }

    public IReadOnlyList<DeviceSettings> Build() => [.. devices.Values.OfType<DeviceSettings>()];

    private (string Id, DeviceSettings? Device) DeviceOf(YamlMap map)
    {
        string id = map.Text("device", "The device that it is wired to, by its name under 'devices'.");
        if (!devices.TryGetValue(id, out DeviceSettings? device))
            map.Refuse("device", $"There is no device {Problem.Quote(id)}.", Spelling.Suggest(id, devices.Keys));
        if (device is null)
            map.Abandon();
        return (id, device);
    }
}
