using TankEdge.Control;
using TankEdge.Control.Signals;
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
    private readonly Dictionary<string, YamlMap> deviceMaps = [];
    private readonly Dictionary<InputPoint, (string DeviceId, YamlMap Map)> inputs = [];
    private readonly Dictionary<OutputPoint, (string DeviceId, YamlMap Map)> outputs = [];
    private readonly Terminals terminals = new();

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
            deviceMaps[id] = map;
            if (devices[id] is ModbusDeviceSettings modbus)
                terminals.AddLifeCounter(modbus);
        }
    }

    public void Wire(InputPoint input, YamlMap map)
    {
        DeviceSettings? device = DeviceOf(map);
        var modbus = device as ModbusDeviceSettings;
        var gpio = device as GpioDeviceSettings;
        var converter = device as ConverterSettings;
        if (modbus is not null || map.IsBlank)
            Place(input, map, modbus, ModbusSections.ReadInput(map, input, modbus));
        if (gpio is not null || map.IsBlank)
            Place(input, map, gpio, BoardSections.ReadInputPin(map, input));
        if (converter is not null || map.IsBlank)
            Place(input, map, converter, BoardSections.ReadChannel(map, input, converter));
    }

    public void Wire(OutputPoint output, YamlMap map)
    {
        DeviceSettings? device = DeviceOf(map);
        var modbus = device as ModbusDeviceSettings;
        var gpio = device as GpioDeviceSettings;
        if (modbus is not null || map.IsBlank)
            Place(output, map, modbus, ModbusSections.ReadOutput(map, output, modbus));
        if (gpio is not null || map.IsBlank)
            Place(output, map, gpio, BoardSections.ReadOutputPin(map, output));
        if (device is not ConverterSettings)
            return;
        map.Refuse("device", "A converter has no outputs.", "Name a Modbus device or a GPIO chip.");
        map.Abandon();
    }

    /// <summary>Checks the wiring against the scaling, the tank and the cycle, once all points are wired.</summary>
    public void FitTo(ControlSettings control, double cycleS)
    {
        foreach (SignalSettings signal in control.Signals)
        {
            if (inputs.TryGetValue(signal.Point, out var wired) && wired.Map.Problems.ErrorCount == 0)
                Fit(signal, wired.DeviceId, wired.Map, control);
        }

        foreach (OutputSettings output in control.Outputs.Where(output => outputs.ContainsKey(output.Point)))
        {
            (string id, YamlMap map) = outputs[output.Point];
            if (devices[id] is ModbusDeviceSettings unit)
                RangeChecks.CheckOutput(map, output, unit.Outputs[output.Point]);
        }

        foreach (ModbusDeviceSettings unit in devices.Values.OfType<ModbusDeviceSettings>())
        {
            YamlMap map = deviceMaps[unit.Id];
            if (unit.LifeCounter?.StillS < 2 * cycleS)
                map.Refuse("lifeCounter", "Its stillS is less than two cycles.", $"Give {2 * cycleS} s or more.");
        }
    }

    public IReadOnlyList<DeviceSettings> Build() => [.. devices.Values.OfType<DeviceSettings>()];

    private static void WarnOfAmbiguousCodes(YamlMap map, Scaling scaling, ModbusPoint level, double depthM)
    {
        bool IsLevel(double code) =>
            scaling.Apply(Reading.Of(code)).OrNull() is > 0 and var levelM && levelM <= 1.5 * depthM;
        if (level.ErrorCodes is null && ErrorCodes.UsualFor(level.Format.Type).Values.Any(IsLevel))
        {
            map.Warn(
                "device",
                "A usual error code is also a level in this tank.",
                "List the sensor's errorCodes, or give []."
            );
        }
    }

    private void Fit(SignalSettings signal, string id, YamlMap map, ControlSettings control)
    {
        InputPoint point = signal.Point;
        switch (point.Kind, devices[id])
        {
            case (Input.Level, ModbusDeviceSettings unit):
                RangeChecks.CheckLevel(map, signal, RangeChecks.RawRangeOf(unit.Inputs[point].Format.Type), control);
                WarnOfAmbiguousCodes(map, signal.Scaling, unit.Inputs[point], control.Tank.Storage.DepthM);
                break;
            case (Input.Level, ConverterSettings adc):
                RangeChecks.CheckLevel(map, signal, RangeChecks.RawRangeOf(adc, adc.Inputs[point]), control);
                break;
            case (Input.ValvePosition, ModbusDeviceSettings unit):
                devices[id] = unit.With(point, ModbusHealthSections.SparePositions(unit.Inputs[point], signal.Scaling));
                break;
        }
    }

    private void Place<T>(InputPoint input, YamlMap map, WiredDevice<T>? device, T? place)
        where T : class
    {
        if (device is null || place is null)
            return;
        devices[device.Id] = device.With(input, place);
        inputs[input] = (device.Id, map);
        terminals.Add(input, map, device, place);
    }

    private void Place<T>(OutputPoint output, YamlMap map, WiredDevice<T>? device, T? place)
        where T : class
    {
        if (device is null || place is null)
            return;
        devices[device.Id] = device.With(output, place);
        outputs[output] = (device.Id, map);
        terminals.Add(output, map, device, place);
    }

    private DeviceSettings? DeviceOf(YamlMap map)
    {
        string id = map.Text("device", "The device that it is wired to, by its name under 'devices'.");
        if (!devices.TryGetValue(id, out DeviceSettings? device))
            map.Refuse("device", $"There is no device {Problem.Quote(id)}.", Spelling.Suggest(id, devices.Keys));
        if (device is null)
            map.Abandon();
        return device;
    }
}
