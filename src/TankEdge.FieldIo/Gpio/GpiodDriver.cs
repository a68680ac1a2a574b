using System.Device.Gpio;

namespace TankEdge.FieldIo.Gpio;

/// <summary>
/// System.Device.Gpio on libgpiod. The package's own drivers do not suit relays on a small box: that for libgpiod 2
/// drives an output low before it sets its level, and that for libgpiod 1 blocks a pool thread for each input.
/// Used by one caller at a time.
/// </summary>
internal sealed class GpiodDriver(IGpiodChip chip) : GpioDriver
{
    private readonly Dictionary<int, (IGpiodLine Line, PinMode Mode)> lines = [];
    private readonly Dictionary<int, EdgeListener> listeners = [];
    private bool isDisposed;

    protected override int PinCount => throw new NotSupportedException();

    protected override void OpenPin(int pinNumber)
    {
        // The line is requested once its direction and its level are known.
    }

    protected override void ClosePin(int pinNumber)
    {
        StopListening(pinNumber);
        if (lines.Remove(pinNumber, out var held))
            held.Line.Dispose();
    }

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinMode GetPinMode(int pinNumber) =>
        lines.TryGetValue(pinNumber, out var held) ? held.Mode : PinMode.Input;

    protected override void SetPinMode(int pinNumber, PinMode mode)
    {
        if (mode == PinMode.Output)
            throw new InvalidOperationException("An output must be opened with its level.");
        ClosePin(pinNumber);
        lines[pinNumber] = (chip.RequestInput(pinNumber, mode), mode);
    }

    protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue)
    {
        if (mode != PinMode.Output)
        {
            SetPinMode(pinNumber, mode);
            return;
        }

        ClosePin(pinNumber);
        lines[pinNumber] = (chip.RequestOutput(pinNumber, initialValue == PinValue.High), mode);
    }

    protected override PinValue Read(int pinNumber)
    {
        if (listeners.GetValueOrDefault(pinNumber)?.Failure is { } failure)
            throw new IOException(failure);
        if (!lines.TryGetValue(pinNumber, out var held))
            held = lines[pinNumber] = (chip.RequestAsItIs(pinNumber), PinMode.Input);
        return held.Line.IsHigh;
    }

    protected override void Write(int pinNumber, PinValue value) =>
        lines[pinNumber].Line.IsHigh = value == PinValue.High;

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        PinChangeEventHandler callback
    )
    {
        void Report(PinEventTypes edge)
        {
            if (eventTypes.HasFlag(edge))
                callback(this, new PinValueChangedEventArgs(edge, pinNumber));
        }

        StopListening(pinNumber);
        listeners[pinNumber] = new EdgeListener(lines[pinNumber].Line, Report);
    }

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        StopListening(pinNumber);

    protected override WaitForEventResult WaitForEvent(
        int pinNumber,
        PinEventTypes eventTypes,
        CancellationToken cancellationToken
    ) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing && !isDisposed)
        {
            isDisposed = true;
            foreach (int pin in lines.Keys.ToArray())
                ClosePin(pin);
            chip.Dispose();
        }

        base.Dispose(disposing);
    }

    private void StopListening(int pin)
    {
        if (listeners.Remove(pin, out EdgeListener? listener))
            listener.Dispose();
    }
}
