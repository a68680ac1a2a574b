using System.Device.Gpio;
using TankEdge.Core.Field;

namespace TankEdge.FieldIo.Gpio;

/// <summary>Contacts, relays and a tipping bucket on System.Device.Gpio.</summary>
internal sealed class GpioDevice(GpioDeviceSettings settings, Hardware hardware) : IFieldDevice
{
    private readonly Lock gate = new();
    private readonly Dictionary<InputPoint, WatchedPin> watched = [];
    private GpioController? controller;

    public IEnumerable<InputPoint> Inputs => settings.Inputs.Keys;

    public IEnumerable<OutputPoint> Outputs => settings.Outputs.Keys;

    public Task<DeviceTrouble?> PollAsync(Action<InputPoint, Reading> found, CancellationToken stop) =>
        UseAsync(chip =>
        {
            foreach ((InputPoint input, WiredPin pin) in settings.Inputs)
            {
                WatchedPin watch = watched.TryGetValue(input, out WatchedPin? known)
                    ? known
                    : watched[input] = Watch(chip, pin);
                bool isActive = chip.Read(pin.Number) == LevelFor(pin, true);

                // A contact that is still bouncing gives no value: the last one stands, and goes stale if this goes on.
                if (!input.IsContact || watch.IsSteady)
                    found(input, input.IsContact ? Reading.Of(isActive) : Reading.Of(watch.Pulses));
            }
        });

    public Task<DeviceTrouble?> WriteAsync(OutputPoint output, double value, CancellationToken stop) =>
        UseAsync(chip =>
        {
            // Opened with its value: a pin that became an output first would be low for a moment, and pull a relay in.
            WiredPin pin = settings.Outputs[output];
            if (chip.IsPinOpen(pin.Number))
                chip.Write(pin.Number, LevelFor(pin, value != 0));
            else
                chip.OpenPin(pin.Number, PinMode.Output, LevelFor(pin, value != 0));
        });

    public void Dispose() => controller?.Dispose();

    private static PinValue LevelFor(WiredPin pin, bool isActive) =>
        isActive != pin.ActiveLow ? PinValue.High : PinValue.Low;

    private WatchedPin Watch(GpioController chip, WiredPin pin)
    {
        WatchedPin watch = new(pin, hardware.Clock);
        if (!chip.IsPinOpen(pin.Number))
        {
            chip.OpenPin(
                pin.Number,
                pin.Pull switch
                {
                    Pull.Up => PinMode.InputPullUp,
                    Pull.Down => PinMode.InputPullDown,
                    _ => PinMode.Input,
                }
            );
        }

        chip.RegisterCallbackForPinValueChangedEvent(
            pin.Number,
            PinEventTypes.Rising | PinEventTypes.Falling,
            (_, edge) => watch.Note(edge.ChangeType == PinEventTypes.Rising)
        );
        return watch;
    }

    private Task<DeviceTrouble?> UseAsync(Action<GpioController> use)
    {
        try
        {
            lock (gate)
                use(controller ??= new GpioController(hardware.OpenGpio(settings.Chip)));
            return Task.FromResult<DeviceTrouble?>(null);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            string cure = error.GetBaseException() is DllNotFoundException or PlatformNotSupportedException
                ? "libgpiod is not installed. Install the package libgpiod2 or libgpiod3."
                : $"{error.GetBaseException().Message.TrimEnd('.')}. "
                    + "Check gpioChip and the pins with gpioinfo, and the service's rights.";
            return Task.FromResult<DeviceTrouble?>(
                new DeviceTrouble($"GPIO chip {settings.Chip} cannot be used: {cure}", IsUnreachable: true)
            );
        }
    }

    private sealed class WatchedPin(WiredPin pin, TimeProvider clock)
    {
        private long lastEdgeAt = clock.GetTimestamp() - (long)(2 * pin.DebounceS * clock.TimestampFrequency);
        private long pulses;

        public long Pulses => Interlocked.Read(ref pulses);

        public bool IsSteady => clock.GetElapsedTime(Interlocked.Read(ref lastEdgeAt)).TotalSeconds >= pin.DebounceS;

        public void Note(bool isRising)
        {
            if (isRising != pin.ActiveLow && IsSteady)
                Interlocked.Increment(ref pulses);
            Interlocked.Exchange(ref lastEdgeAt, clock.GetTimestamp());
        }
    }
}
