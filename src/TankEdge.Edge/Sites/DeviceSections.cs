using TankEdge.Core.Field;
using TankEdge.Core.Problems;
using TankEdge.FieldIo;
using TankEdge.FieldIo.Modbus;
using TankEdge.Files.Yaml;

namespace TankEdge.Edge.Sites;

/// <summary>Reads a site's devices, and hands each input and output to the device that it names.</summary>
internal sealed class DeviceSections
{
    private readonly OrderedDictionary<string, DeviceSettings?> devices = [];

    public DeviceSections(YamlMap site)
    {
        foreach ((string id, YamlMap map) in site.NamedSections("devices", "The hardware that inputs and outputs are wired to.", required: true))
            devices[id] = ModbusSections.ReadDevice(id, map);
    }

    public void Wire(InputPoint input, YamlMap map)
    {
        string id = DeviceOf(map);
        ModbusPoint? point = ModbusSections.ReadPoint(map, input.IsContact, isOutput: false);
        if (devices.GetValueOrDefault(id) is ModbusDeviceSettings modbus && point is not null)
            devices[id] = modbus with { Inputs = new Dictionary<InputPoint, ModbusPoint>(modbus.Inputs) { [input] = point } };
    }

    public void Wire(OutputPoint output, YamlMap map)
    {
        string id = DeviceOf(map);
        ModbusPoint? point = ModbusSections.ReadPoint(map, output.IsContact, isOutput: true);
        if (devices.GetValueOrDefault(id) is ModbusDeviceSettings modbus && point is not null)
        {
            ModbusSections.CheckOutput(map, point, modbus);
            devices[id] = modbus with { Outputs = new Dictionary<OutputPoint, ModbusPoint>(modbus.Outputs) { [output] = point } };
        }
    }

    public IReadOnlyList<DeviceSettings> Build() => [.. devices.Values.OfType<DeviceSettings>()];

    private string DeviceOf(YamlMap map)
    {
        string id = map.Text("device", "The device that it is wired to, by its name under 'devices'.");
        if (!devices.ContainsKey(id))
            map.Refuse("device", $"There is no device {Problem.Quote(id)}.", Spelling.Suggest(id, devices.Keys));
        return id;
    }
}
