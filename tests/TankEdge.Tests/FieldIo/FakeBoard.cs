using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Spi;
using Microsoft.Extensions.Time.Testing;
using TankEdge.FieldIo;

namespace TankEdge.Tests.FieldIo;

/// <summary>
/// Pins, an ADS1115 and an MCP3008 in memory, behind the drivers' own interfaces and as their data sheets say.
/// </summary>
internal sealed class FakeBoard : Hardware
{
    public FakeTimeProvider Time { get; } = new();

    public override TimeProvider Clock => Time;

    public Pins Header { get; } = new();

    /// <summary>At each channel of both converters.</summary>
    public double[] Volts { get; } = new double[8];

    public override GpioDriver OpenGpio(int chip) => Header;

    public override I2cDevice OpenI2c(int bus, int address) => new Ads1115Chip(Volts);

    public override SpiDevice OpenSpi(int bus, int chipSelect) => new Mcp3008Chip(Volts);

    internal sealed class Pins : GpioDriver
    {
        private readonly Dictionary<int, PinValue> levels = [];
        private readonly Dictionary<int, PinMode> modes = [];
        private readonly Dictionary<int, PinChangeEventHandler> listeners = [];

        /// <summary>Each level that an output has driven, and each closing.</summary>
        public List<string> History { get; } = [];

        protected override int PinCount => 28;

        public void Set(int pin, PinValue level)
        {
            levels[pin] = level;
            listeners
                .GetValueOrDefault(pin)
                ?.Invoke(
                    this,
                    new PinValueChangedEventArgs(
                        level == PinValue.High ? PinEventTypes.Rising : PinEventTypes.Falling,
                        pin
                    )
                );
        }

        protected override void OpenPin(int pinNumber) => modes[pinNumber] = PinMode.Input;

        protected override void ClosePin(int pinNumber) => History.Add($"{pinNumber} closed");

        protected override void SetPinMode(int pinNumber, PinMode mode) => SetPinMode(pinNumber, mode, PinValue.Low);

        protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue)
        {
            modes[pinNumber] = mode;
            if (mode == PinMode.Output)
                Write(pinNumber, initialValue);
        }

        protected override PinMode GetPinMode(int pinNumber) => modes[pinNumber];

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        protected override PinValue Read(int pinNumber) =>
            levels.GetValueOrDefault(pinNumber, modes[pinNumber] == PinMode.InputPullUp);

        protected override void Write(int pinNumber, PinValue value) => History.Add($"{pinNumber} {value}");

        protected override WaitForEventResult WaitForEvent(
            int pinNumber,
            PinEventTypes eventTypes,
            CancellationToken cancellationToken
        ) => throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(
            int pinNumber,
            PinEventTypes eventTypes,
            PinChangeEventHandler callback
        ) => listeners[pinNumber] = callback;

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
            listeners.Remove(pinNumber);
    }

    // Register 1 configures: bits 14 to 12 choose the input, 11 to 9 the range, and 15 starts and ends a conversion.
    private sealed class Ads1115Chip(double[] volts) : I2cDevice
    {
        private int pointer;
        private int configuration;
        private short conversion;

        public override I2cConnectionSettings ConnectionSettings => new(1, 0x48);

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            pointer = buffer[0];
            if (buffer is not [1, var high, var low])
                return;
            configuration = (high << 8) | low | 0x8000;
            double fullScale = ((double[])[6.144, 4.096, 2.048, 1.024, 0.512, 0.256, 0.256, 0.256])[(high >> 1) & 7];
            if ((high & 0xC0) == 0xC0)
                conversion = short.CreateSaturating(Math.Round(volts[(high >> 4) & 3] / fullScale * 32768));
        }

        public override void Read(Span<byte> buffer)
        {
            int value = pointer == 0 ? conversion : configuration;
            buffer[0] = (byte)(value >> 8);
            buffer[1] = (byte)value;
        }

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Write(writeBuffer);
            Read(readBuffer);
        }
    }

    // After the start bit come the mode and three bits of channel, then a clock to sample, a null bit and ten of data.
    private sealed class Mcp3008Chip(double[] volts) : SpiDevice
    {
        public override SpiConnectionSettings ConnectionSettings => new(0, 0);

        public override void Read(Span<byte> buffer) => throw new NotSupportedException();

        public override void Write(ReadOnlySpan<byte> buffer) => throw new NotSupportedException();

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            uint request = writeBuffer.ToArray().Aggregate(0U, (bits, next) => (bits << 8) | next);
            int start = (int)uint.Log2(request);
            int reply = Math.Min((int)(volts[(request >> (start - 4)) & 7] / 3.3 * 1024), 1023) << (start - 16);
            for (int index = readBuffer.Length - 1; index >= 0; index--, reply >>= 8)
                readBuffer[index] = (byte)reply;
        }
    }
}
