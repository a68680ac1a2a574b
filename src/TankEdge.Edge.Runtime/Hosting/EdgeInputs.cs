using System.Text.Json;
using System.Text.Json.Serialization;
using TankEdge.Core.Field;
using TankEdge.Core.Time;
using TankEdge.Edge.Sites;
using TankEdge.FieldIo;
using TankEdge.FieldIo.Converters;
using TankEdge.FieldIo.Gpio;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Edge.Hosting;

/// <summary>
/// What a running edge has last read from its devices. It serves this as a page, so that <c>probe</c> need not take a
/// serial port, a pin or a gateway's only connection from it.
/// </summary>
public sealed class EdgeInputs
{
    public const string PagePath = "/inputs";

    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly Page page;

    private EdgeInputs(Page page) => this.page = page;

    /// <summary>Null if the text is not such a page.</summary>
    public static EdgeInputs? Parse(string json)
    {
        try
        {
            return JsonSerializer.Deserialize<Page>(json, Format) is { } page ? new EdgeInputs(page) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>True if the edge has this device, wired in the same way.</summary>
    public bool Has(DeviceSettings device) => page.Wiring.GetValueOrDefault(device.Id) == WiringOf(device).Text;

    /// <summary>Copies the inputs of a device that the edge <see cref="Has"/>, and returns its trouble.</summary>
    public string? CopyTo(FieldInputs inputs, DeviceSettings device)
    {
        foreach (InputPoint point in WiringOf(device).Inputs)
        {
            if (page.Inputs.GetValueOrDefault($"{point}") is not { } shown)
                continue;
            Reading reading =
                shown.Quality == Quality.Good ? Reading.Of(shown.Raw ?? double.NaN) : Reading.Bad(shown.Quality);
            inputs[point] = new RawInput(reading, shown.AgeS);
        }

        return page.Troubles.FirstOrDefault(trouble => trouble.StartsWith($"{device.Id}: ", StringComparison.Ordinal));
    }

    internal static string Render(Site site, FieldBus field, Moment now)
    {
        FieldInputs inputs = new();
        field.Capture(inputs, now);
        static ShownInput Show(RawInput raw) => new(raw.Reading.OrNull(), raw.Reading.Quality, Math.Max(raw.AgeS, 0));
        Page page = new(
            site.Control.Signals.ToDictionary(signal => $"{signal.Point}", signal => Show(inputs[signal.Point])),
            field.Troubles,
            site.Devices.ToDictionary(device => device.Id, device => WiringOf(device).Text)
        );
        return JsonSerializer.Serialize(page, Format);
    }

    private static (IEnumerable<InputPoint> Inputs, string Text) WiringOf(DeviceSettings device) =>
        device switch
        {
            ModbusDeviceSettings modbus => WiringOf(modbus, $"{modbus.Line} {modbus.Line.Serial} unit {modbus.Unit}"),
            GpioDeviceSettings gpio => WiringOf(gpio, $"gpiochip{gpio.Chip}"),
            ConverterSettings adc => WiringOf(adc, $"{adc.Chip} {adc.Bus} {adc.Address} {adc.FullScaleVolts} V"),
            _ => throw new ArgumentOutOfRangeException(nameof(device), device, "Expected a known kind of device."),
        };

    private static (IEnumerable<InputPoint> Inputs, string Text) WiringOf<T>(WiredDevice<T> device, string address)
        where T : class
    {
        IEnumerable<string> places = device.Inputs.Select(input => $"{input.Key} {input.Value}");
        return (device.Inputs.Keys, string.Join("; ", places.Order(StringComparer.Ordinal).Prepend(address)));
    }

    private sealed record ShownInput(double? Raw, Quality Quality, double AgeS);

    private sealed record Page(
        Dictionary<string, ShownInput> Inputs,
        IReadOnlyList<string> Troubles,
        Dictionary<string, string> Wiring
    );
}
