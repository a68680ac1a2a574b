namespace TankEdge.FieldIo.Gpio;

public enum Pull
{
    None,
    Up,
    Down,
}

/// <summary>One line of a GPIO chip.</summary>
/// <param name="ActiveLow">True if a low pin means on, as with most relay boards and a switch to ground.</param>
/// <param name="DebounceS">How long an input must be steady to count.</param>
public sealed record WiredPin(int Number, bool ActiveLow = false, Pull Pull = Pull.None, double DebounceS = 0.05);

/// <summary>The pins of one chip. A pin that is wired to the rain total counts the tips of a bucket.</summary>
public sealed record GpioDeviceSettings : WiredDevice<WiredPin>
{
    public required int Chip { get; init; }

    internal override IFieldDevice Open(Hardware hardware) => new GpioDevice(this, hardware);
}
