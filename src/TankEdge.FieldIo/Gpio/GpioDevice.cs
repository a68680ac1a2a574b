using System.Device.Gpio;
using TankEdge.Core.Field;

namespace TankEdge.FieldIo.Gpio;

/// <summary>Contacts, relays and a tipping bucket on System.Device.Gpio.</summary>
internal sealed class GpioDevice(GpioDeviceSettings settings, Hardware hardware) : IFieldDevice
{
    private readonly Lock gate = new();
    private readonly Dictionary<InputPoint, WatchedPin> watched = [];
    private GpioController? controller;

    public bool IsPolled => settings.Inputs.Count > 0;

    public IEnumerable<OutputPoint> Outputs => settings.Outputs.Keys;

    public Task<DeviceTrouble?> PollAsync(double nowS, Action<InputPoint, Reading> found, CancellationToken stop)
    {
        DeviceTrouble? trouble = null;
        bool isAnyRead = false;
        foreach ((InputPoint input, WiredPin pin) in settings.Inputs)
        {
            DeviceTrouble? failure = Use($"{input}", pin, chip => Read(chip, input, pin, found));
            isAnyRead |= failure is null;
            trouble ??= failure;
        }

        // One pin that cannot be had is no reason to leave the others alone.
        return Task.FromResult(trouble is { } first ? first with { IsUnreachable = !isAnyRead } : trouble);
    }

    public Task<DeviceTrouble?> WriteAsync(OutputPoint output, double value, CancellationToken stop)
    {
        WiredPin pin = settings.Outputs[output];
        PinValue level = LevelFor(pin, value != 0);
        return Task.FromResult(Use($"{output}", pin, chip =>
            {
                // Opened with its value: a pin that became an output first would be low, and pull a relay in.
                if (chip.IsPinOpen(pin.Number))
                    chip.Write(pin.Number, level);
                else
                    chip.OpenPin(pin.Number, PinMode.Output, level);
            }));
    }

    /// <summary>Reads an output's line as it stands while nothing drives it, and changes nothing.</summary>
    public ReleasedLine Inspect(OutputPoint output)
    {
        WiredPin pin = settings.Outputs[output];
        bool? isActive = null;
        DeviceTrouble? trouble = Use($"{output}", pin, chip =>
        {
            chip.OpenPin(pin.Number);
            isActive = chip.Read(pin.Number) == LevelFor(pin, true);
            chip.ClosePin(pin.Number);
        });
        return new ReleasedLine(output, pin, isActive, trouble?.Message);
    }

    public void Dispose() => controller?.Dispose();

    private static PinValue LevelFor(WiredPin pin, bool isActive) =>
        isActive != pin.ActiveLow ? PinValue.High : PinValue.Low;

    private void Read(GpioController chip, InputPoint input, WiredPin pin, Action<InputPoint, Reading> found)
    {
        if (!watched.TryGetValue(input, out WatchedPin? watch))
            watch = watched[input] = new WatchedPin(pin, hardware.Clock);
        if (!chip.IsPinOpen(pin.Number))
            Open(chip, pin, watch);
        bool isActive = chip.Read(pin.Number) == LevelFor(pin, true);

        // A contact that is still bouncing gives no value: the last one stands, and goes stale if this goes on.
        if (!input.IsContact || watch.IsSteady)
            found(input, input.IsContact ? Reading.Of(isActive) : Reading.Of(watch.Pulses));
    }

    private static void Open(GpioController chip, WiredPin pin, WatchedPin watch)
    {
        PinMode mode = pin.Pull switch
        {
            Pull.Up => PinMode.InputPullUp,
            Pull.Down => PinMode.InputPullDown,
            _ => PinMode.Input,
        };
        chip.OpenPin(pin.Number, mode);
        chip.RegisterCallbackForPinValueChangedEvent(
            pin.Number,
            PinEventTypes.Rising | PinEventTypes.Falling,
            (_, edge) => watch.Note(edge.ChangeType == PinEventTypes.Rising)
        );
    }

    private DeviceTrouble? Use(string name, WiredPin pin, Action<GpioController> use)
    {
        lock (gate)
        {
            try
            {
                use(controller ??= new GpioController(hardware.OpenGpio(settings.Chip)));
                return null;
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // The controller counts a pin as open even if opening it failed, and would drop each write unseen.
                if (controller?.IsPinOpen(pin.Number) == true)
                    controller.ClosePin(pin.Number);
                return new DeviceTrouble(Explain(name, pin, error.GetBaseException()), IsUnreachable: true);
            }
        }
    }

    private string Explain(string name, WiredPin pin, Exception error)
    {
        string cause = error.Message.TrimEnd('.');
        if (controller is not null)
            return $"{name}: Pin {pin.Number} cannot be used: {cause}. See with gpioinfo if it exists and who has it.";
        string cure = error is DllNotFoundException or PlatformNotSupportedException
            ? "libgpiod is not installed. Install the package libgpiod2 or libgpiod3."
            : $"{cause}. Check gpioChip with gpiodetect, and the service's rights.";
        return $"GPIO chip {settings.Chip} cannot be used: {cure}";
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
