using Iot.Device.Adc;
using Iot.Device.Ads1115;
using TankEdge.Core.Field;

namespace TankEdge.FieldIo.Converters;

/// <summary>Reads an ADS1115 or an MCP3008 through Iot.Device.Bindings.</summary>
internal sealed class ConverterDevice(ConverterSettings settings, Hardware hardware) : IFieldDevice
{
    private const int Ads1115Counts = 32768;
    private const int Mcp3008Counts = 1024;

    private Ads1115? ads1115;
    private Mcp3008? mcp3008;

    public bool IsPolled => settings.Inputs.Count > 0;

    public IEnumerable<OutputPoint> Outputs => [];

    public Task<DeviceTrouble?> PollAsync(double nowS, Action<InputPoint, Reading> found, CancellationToken stop)
    {
        try
        {
            foreach ((InputPoint input, ConverterChannel channel) in settings.Inputs)
                found(input, ReadVolts(channel.Number).Times(1000 / channel.ShuntOhm ?? 1));
            return Task.FromResult<DeviceTrouble?>(null);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Dispose();
            return Task.FromResult<DeviceTrouble?>(
                new DeviceTrouble(
                    $"The {settings.Chip.ToString().ToUpperInvariant()} on bus {settings.Bus} does not answer: "
                        + $"{error.Message.TrimEnd('.')}. Check that the bus is enabled, and the wiring.",
                    IsUnreachable: true
                )
            );
        }
    }

    public Task<DeviceTrouble?> WriteAsync(OutputPoint output, double value, CancellationToken stop) =>
        throw new InvalidOperationException("A converter has no outputs.");

    public void Dispose()
    {
        IDisposable? open = (IDisposable?)ads1115 ?? mcp3008;
        ads1115 = null;
        mcp3008 = null;
        try
        {
            open?.Dispose();
        }
        catch (IOException)
        {
            // The binding tells the chip to power down, and the chip is gone.
        }
    }

    // At full scale the true voltage is unknown, and may be a transmitter signalling its failure.
    private Reading ReadVolts(int channel)
    {
        (int count, int counts) =
            settings.Chip == ConverterChip.Mcp3008
                ? (
                    (mcp3008 ??= new Mcp3008(hardware.OpenSpi(settings.Bus, settings.Address))).Read(channel),
                    Mcp3008Counts
                )
                : (OpenAds1115().ReadRaw(InputMultiplexer.AIN0 + channel), Ads1115Counts);
        return count < counts - 1
            ? Reading.Of(settings.FullScaleVolts * count / counts)
            : Reading.Bad(Quality.OutOfRange);
    }

    // Single conversions: in continuous mode a read just after a change of channel gives the previous channel's value.
    private Ads1115 OpenAds1115() =>
        ads1115 ??= new Ads1115(
            hardware.OpenI2c(settings.Bus, settings.Address),
            InputMultiplexer.AIN0,
            MeasuringRange.FS4096,
            DataRate.SPS128,
            DeviceMode.PowerDown
        );
}
