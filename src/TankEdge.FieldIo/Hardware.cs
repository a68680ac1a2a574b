using System.Device.Gpio;
using System.Device.I2c;
using System.Device.Spi;
using System.Runtime.InteropServices;
using TankEdge.FieldIo.Gpio;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.FieldIo;

/// <summary>
/// Opens what devices are reached through, and owns the Modbus lines. Tests put fake chips in its place.
/// </summary>
internal class Hardware : IDisposable
{
    private const int SpiClockHz = 1_000_000;

    private readonly Dictionary<ModbusLine, ModbusBus> buses = [];

    public virtual TimeProvider Clock => TimeProvider.System;

    public ModbusBus BusFor(ModbusLine line) =>
        buses.TryGetValue(line, out ModbusBus? bus) ? bus : buses[line] = new ModbusBus(line);

    public virtual GpioDriver OpenGpio(int chip) =>
        File.Exists($"/dev/gpiochip{chip}")
            ? OpenLibgpiod(chip, library => NativeLibrary.TryLoad(library, out _))
            : throw new IOException($"There is no /dev/gpiochip{chip}");

    public virtual I2cDevice OpenI2c(int bus, int address) => I2cDevice.Create(new I2cConnectionSettings(bus, address));

    public virtual SpiDevice OpenSpi(int bus, int chipSelect) =>
        SpiDevice.Create(new SpiConnectionSettings(bus, chipSelect) { ClockFrequency = SpiClockHz });

    public void Dispose()
    {
        foreach (ModbusBus bus in buses.Values)
            bus.Dispose();
    }

    /// <summary>The driver for whichever major version of libgpiod the system has.</summary>
    internal static GpioDriver OpenLibgpiod(int chip, Func<string, bool> isInstalled) =>
        new GpiodDriver(
            isInstalled(Gpiod1Chip.Library) ? new Gpiod1Chip(chip)
            : isInstalled(Gpiod2Chip.Library) ? new Gpiod2Chip(chip)
            : throw new DllNotFoundException()
        );
}
