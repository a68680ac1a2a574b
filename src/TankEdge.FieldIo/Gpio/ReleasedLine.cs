using TankEdge.Core.Field;

namespace TankEdge.FieldIo.Gpio;

/// <summary>An output's pin while no edge drives it, as it stands after a stop and during a boot.</summary>
/// <param name="IsActive">Null if the pin could not be read; <paramref name="Trouble"/> then says why.</param>
public sealed record ReleasedLine(OutputPoint Output, WiredPin Pin, bool? IsActive, string? Trouble)
{
    /// <summary>Reads the pins of a chip's outputs, and changes neither their direction nor their level.</summary>
    public static IReadOnlyList<ReleasedLine> ReadAll(GpioDeviceSettings chip)
    {
        using Hardware hardware = new();
        return ReadAll(chip, hardware);
    }

    internal static IReadOnlyList<ReleasedLine> ReadAll(GpioDeviceSettings chip, Hardware hardware)
    {
        using GpioDevice device = new(chip, hardware);
        return [.. device.Outputs.Select(device.Inspect)];
    }
}
