namespace TankEdge.FieldIo.Converters;

public enum ConverterChip
{
    /// <summary>Four channels of 16 bits on I²C, read over ±4.096 V.</summary>
    Ads1115,

    /// <summary>Eight channels of 10 bits on SPI.</summary>
    Mcp3008,
}

/// <summary>
/// One input of a converter. It reads in volts, or in mA where a shunt turns a current loop into a voltage.
/// </summary>
public sealed record ConverterChannel(int Number, double? ShuntOhm = null);

/// <summary>An analogue-to-digital converter. It has no outputs.</summary>
public sealed record ConverterSettings : WiredDevice<ConverterChannel>
{
    public required ConverterChip Chip { get; init; }

    public required int Bus { get; init; }

    /// <summary>The I²C address, or the SPI chip select.</summary>
    public required int Address { get; init; }

    /// <summary>The MCP3008's full scale.</summary>
    public double ReferenceVolts { get; init; } = 3.3;

    public int Channels => Chip == ConverterChip.Ads1115 ? 4 : 8;

    /// <summary>The highest voltage that a channel can read.</summary>
    public double FullScaleVolts => Chip == ConverterChip.Ads1115 ? 4.096 : ReferenceVolts;

    internal override IFieldDevice Open(Hardware hardware) => new ConverterDevice(this, hardware);
}
