using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Device.I2c;
using System.Device.Spi;
using System.Runtime.InteropServices;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.FieldIo;

/// <summary>
/// Opens what devices are reached through, and owns the Modbus lines. Tests put fake chips in its place.
/// </summary>
internal class Hardware : IDisposable
{
    private const int SpiClockHz = 1_000_000;

    private readonly List<(ModbusLine Line, IModbusClient Client)> clients = [];

    public virtual TimeProvider Clock => TimeProvider.System;

    /// <summary>
    /// Devices on one RTU line take turns. Each on Modbus TCP gets a connection of its own, so that a silent one behind
    /// a gateway holds up no other.
    /// </summary>
    public IModbusClient ClientFor(ModbusLine line)
    {
        if (line.Framing == ModbusFraming.Tcp || !clients.Exists(open => open.Line == line))
            clients.Add((line, line.Open()));
        return clients.FindLast(open => open.Line == line).Client;
    }

    public virtual GpioDriver OpenGpio(int chip) =>
        File.Exists($"/dev/gpiochip{chip}")
            ? OpenLibgpiod(chip, library => NativeLibrary.TryLoad(library, out _))
            : throw new IOException($"There is no /dev/gpiochip{chip}");

    public virtual I2cDevice OpenI2c(int bus, int address) => I2cDevice.Create(new I2cConnectionSettings(bus, address));

    public virtual SpiDevice OpenSpi(int bus, int chipSelect) =>
        SpiDevice.Create(new SpiConnectionSettings(bus, chipSelect) { ClockFrequency = SpiClockHz });

    public void Dispose() => clients.ForEach(open => open.Client.Dispose());

    /// <summary>The driver for whichever major version of libgpiod the system has.</summary>
    internal static GpioDriver OpenLibgpiod(int chip, Func<string, bool> isInstalled)
    {
#pragma warning disable SDGPIO0001 // Marked as experimental, and the only driver for libgpiod 2, which Debian 13 ships.
        return isInstalled("libgpiod.so.2") ? new LibGpiodDriver(chip)
            : isInstalled("libgpiod.so.3") ? new LibGpiodV2Driver(chip)
            : throw new DllNotFoundException();
#pragma warning restore SDGPIO0001
    }
}
