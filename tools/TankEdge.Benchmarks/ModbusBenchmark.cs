using System.Diagnostics;
using System.Net;
using System.Runtime.InteropServices;
using System.Text;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Benchmarks;

/// <summary>
/// The round trip of reading ten registers on loopback: our client and libmodbus's, against the same server.
/// </summary>
internal static class ModbusBenchmark
{
    private const string Libmodbus = "libmodbus.so.5";
    private const int Registers = 10;
    private const int Reads = 40_000;

    public static async Task RunAsync()
    {
        RegisterBank bank = new();
        for (ushort address = 0; address < Registers; address++)
            bank.Set(new ModbusPoint(ModbusTable.Holding, address), address);
        await using ModbusServer server = new(
            new IPEndPoint(IPAddress.Loopback, 0),
            new Dictionary<byte, RegisterBank> { [1] = bank }
        );
        using (IModbusClient client = new ModbusLine(ModbusFraming.Tcp, "127.0.0.1", server.Port).Open())
        {
            await TimeAsync("TankEdge", async () =>
                (
                    await client.ReadAsync(
                        new ModbusUnit(1, TimeSpan.FromSeconds(5)),
                        ModbusTable.Holding,
                        0,
                        Registers,
                        default
                    )
                )
                    .Cells
                    .Length
            );
        }

        if (!NativeLibrary.TryLoad(Libmodbus, out _))
        {
            Console.WriteLine("Skipped: libmodbus5 is not installed.");
            return;
        }

        nint context = modbus_new_tcp(Encoding.ASCII.GetBytes("127.0.0.1\0"), server.Port);
        ushort[] registers = new ushort[Registers];
        if (modbus_set_slave(context, 1) == 0 && modbus_connect(context) == 0)
        {
            await TimeAsync("libmodbus", () =>
                Task.FromResult(modbus_read_registers(context, 0, Registers, registers))
            );
        }
    }

    // The first half warms up.
    private static async Task TimeAsync(string name, Func<Task<int>> read)
    {
        List<double> microseconds = [];
        for (int count = 0; count < Reads; count++)
        {
            long started = Stopwatch.GetTimestamp();
            microseconds.Add(
                await read() == Registers
                    ? Stopwatch.GetElapsedTime(started).TotalMicroseconds
                    : throw new IOException($"{name} failed to read.")
            );
        }

        Console.WriteLine($"{name}: {Bench.Median(microseconds.Skip(Reads / 2)):0} µs, the median of {Reads / 2}");
    }

    [DllImport(Libmodbus)]
    private static extern nint modbus_new_tcp(byte[] address, int port);

    [DllImport(Libmodbus)]
    private static extern int modbus_set_slave(nint context, int unit);

    [DllImport(Libmodbus)]
    private static extern int modbus_connect(nint context);

    [DllImport(Libmodbus)]
    private static extern int modbus_read_registers(nint context, int start, int count, [Out] ushort[] registers);
}
