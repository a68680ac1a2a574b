using System.IO.Ports;
using System.Net;
using System.Net.Sockets;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Tests.FieldIo.Modbus;

public sealed class ModbusRtuTests : IDisposable
{
    private static readonly ModbusUnit Patient = new(1, Patience.Limit);
    private static readonly ModbusUnit Hasty = new(1, TimeSpan.FromMilliseconds(300));

    private readonly ScratchFolder folder = new();

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_frame_has_the_checksum_of_the_specifications_example() =>
        Assert.Equal(Convert.FromHexString("1103006B00037687"), RtuFrame.Wrap(0x11, [3, 0, 0x6B, 0, 3]));

    [Theory]
    [InlineData("tcp")]
    [InlineData("rtu-tcp")]
    [InlineData("rtu")]
    public async Task All_four_tables_of_pymodbus_are_read_and_written(string framing)
    {
        using ChildProcess? cable = framing == "rtu" ? await CableAsync() : null;
        int port = Peers.FreePort();
        using ChildProcess device = await PeerPrograms.PymodbusAsync(
            framing,
            cable is null ? $"{port}" : folder.PathTo("device"),
            "co:9=1",
            "di:1=1",
            "hr:3=0xBEEF",
            "ir:4=7"
        );
        using IModbusClient client = (
            cable is null ? ModbusLine.Parse($"{framing.Replace('-', '+')}://127.0.0.1:{port}")! : SerialLine()
        ).Open();
        Assert.Equal(
            [0, 0, 0, 0, 0, 0, 0, 0, 1, 0],
            (await client.ReadAsync(Patient, ModbusTable.Coil, 1, 10, Stop)).Cells
        );
        Assert.Equal([0, 1], (await client.ReadAsync(Patient, ModbusTable.Discrete, 0, 2, Stop)).Cells);
        Assert.Equal([0xBEEF], (await client.ReadAsync(Patient, ModbusTable.Holding, 3, 1, Stop)).Cells);
        Assert.Equal([0, 7], (await client.ReadAsync(Patient, ModbusTable.Input, 3, 2, Stop)).Cells);
        Assert.Equal(
            ExceptionCodes.IllegalAddress,
            (await client.ReadAsync(Patient, ModbusTable.Holding, 5000, 1, Stop)).ExceptionCode
        );
        foreach (
            (ModbusTable table, ushort[] cells) in ((ModbusTable, ushort[])[])
                [(ModbusTable.Coil, [1]), (ModbusTable.Holding, [513]), (ModbusTable.Holding, [1, 2])]
        )
        {
            Assert.Null((await client.WriteAsync(Patient, table, 8, cells, Stop)).Trouble);
            Assert.Equal($"wrote 8 {string.Join(' ', cells)}", await device.LineWithAsync("wrote"));
        }
    }

    [Fact]
    public async Task A_late_reply_is_not_taken_for_the_next_read_of_the_same_length()
    {
        using ChildProcess cable = await CableAsync();
        using SerialPort device = OpenDevice();
        using IModbusClient client = SerialLine().Open();
        Assert.Contains(
            "No answer",
            (await client.ReadAsync(Hasty, ModbusTable.Holding, 1, 1, Stop)).Trouble,
            StringComparison.Ordinal
        );
        byte[] first = await RequestAsync(device.BaseStream);

        // The first reply is held back until the next request is on the line. Each register holds its address.
        Task<ModbusReply> second = client.ReadAsync(Patient, ModbusTable.Holding, 2, 1, Stop);
        Task<byte[]> next = RequestAsync(device.BaseStream);
        await next;
        await ReplyAsync(device.BaseStream, first);
        for (; await Task.WhenAny(second, next) != second; next = RequestAsync(device.BaseStream))
            await ReplyAsync(device.BaseStream, await next);
        Assert.Equal([2], (await second).Cells);
    }

    [Fact]
    public async Task On_an_echoing_line_a_write_to_nobody_is_no_success_and_a_real_reply_is()
    {
        using ChildProcess cable = await CableAsync();
        using SerialPort adapter = OpenDevice();
        using IModbusClient client = (
            SerialLine() with
            {
                Serial = new SerialFormat(Parity: Parity.None, Echoes: true),
            }
        ).Open();
        foreach (int copies in (int[])[1, 2])
        {
            Task<ModbusReply> write = client.WriteAsync(
                copies == 1 ? Hasty with { Timeout = TimeSpan.FromSeconds(2) } : Patient,
                ModbusTable.Coil,
                0,
                [1],
                Stop
            );
            byte[] request = await RequestAsync(adapter.BaseStream);
            await adapter.BaseStream.WriteAsync(
                Enumerable.Repeat(request, copies).SelectMany(bytes => bytes).ToArray(),
                Stop
            );
            Assert.Equal(copies == 2, (await write).Trouble is null);
        }
    }

    [Fact]
    public async Task A_reply_is_found_past_noise_and_one_with_a_bad_checksum()
    {
        using TcpListener server = new(IPAddress.Loopback, 0);
        server.Start();
        using IModbusClient client = ModbusLine.Parse($"rtu+tcp://{server.LocalEndpoint}")!.Open();
        Task<ModbusReply> read = client.ReadAsync(Patient, ModbusTable.Holding, 9, 1, Stop);
        using TcpClient device = await server.AcceptTcpClientAsync(Stop);
        byte[] request = await RequestAsync(device.GetStream());
        await device.GetStream().WriteAsync(new byte[] { 0, 0xFF, 1, 3, 2, 0, 66, 0, 0 }, Stop);
        await ReplyAsync(device.GetStream(), request);
        Assert.Equal([9], (await read).Cells);
    }

    [Fact]
    public async Task A_second_client_keeps_off_a_serial_port_that_is_in_use_even_as_root()
    {
        using ChildProcess cable = await CableAsync();
        using SerialPort device = OpenDevice();
        using IModbusClient edge = SerialLine().Open();
        using IModbusClient probe = SerialLine().Open();
        Task<ModbusReply> read = edge.ReadAsync(Patient, ModbusTable.Holding, 7, 1, Stop);
        byte[] request = await RequestAsync(device.BaseStream);
        ModbusReply refused = await probe.ReadAsync(Patient, ModbusTable.Holding, 8, 1, Stop);
        Assert.Contains("program has", refused.Trouble, StringComparison.Ordinal);
        await ReplyAsync(device.BaseStream, request);
        Assert.Equal([7], (await read).Cells);
    }

    private static async Task<byte[]> RequestAsync(Stream line)
    {
        byte[] frame = new byte[8];
        await line.ReadExactlyAsync(frame, Stop).AsTask().Patiently();
        return frame;
    }

    private static Task ReplyAsync(Stream line, byte[] request) =>
        line.WriteAsync(
                RtuFrame.Wrap(
                    1,
                    [
                        3,
                        (byte)(2 * request[5]),
                        .. Pdu.Words([.. Enumerable.Range(request[3], request[5]).Select(address => (ushort)address)]),
                    ]
                ),
                Stop
            )
            .AsTask();

    private Task<ChildProcess> CableAsync() =>
        PeerPrograms.StartedAsync(
            new ChildProcess(
                Peers.Program("socat", "socat"),
                "-d",
                "-d",
                $"pty,raw,echo=0,link={folder.PathTo("edge")}",
                $"pty,raw,echo=0,link={folder.PathTo("device")}"
            ),
            "starting data transfer"
        );

    // A pseudo-terminal has no parity.
    private ModbusLine SerialLine() =>
        ModbusLine.Parse($"rtu:{folder.PathTo("edge")}")! with
        {
            Serial = new SerialFormat(Parity: Parity.None),
        };

    private SerialPort OpenDevice()
    {
        SerialPort port = new(folder.PathTo("device"), 19200);
        port.Open();
        return port;
    }
}
