using System.Net;
using System.Net.Sockets;
using TankEdge.Core.Field;
using TankEdge.Core.Time;
using TankEdge.FieldIo;
using TankEdge.FieldIo.Modbus;
using static TankEdge.Tests.Support.ScriptedDevice;

namespace TankEdge.Tests.FieldIo.Modbus;

public sealed class ModbusTcpFaultTests
{
    private static readonly InputPoint Level = new(Input.Level);
    private static readonly InputPoint Outflow = new(Input.Outflow);

    private readonly RecordingLog log = new();

    [Fact]
    public async Task A_reply_that_comes_after_the_timeout_is_not_taken_for_the_next()
    {
        TaskCompletionSource timedOut = new(TaskCreationOptions.RunContinuationsAsynchronously);
        using ScriptedDevice device = new(
            async (number, request, stream) =>
            {
                await (request.Pdu[2] == 1 ? timedOut.Task : Task.CompletedTask);
                await ReplyAsync(stream, request, 3, 2, 0, request.Pdu[2]);
            }
        );
        using IModbusClient client = device.Line.Open();
        Task<ModbusReply> Read(ushort address, TimeSpan timeout) =>
            client.ReadAsync(
                new ModbusUnit(1, timeout),
                ModbusTable.Holding,
                address,
                1,
                TestContext.Current.CancellationToken
            );
        Assert.Contains("No answer", (await Read(1, TimeSpan.FromMilliseconds(100))).Trouble, StringComparison.Ordinal);
        timedOut.SetResult();
        Assert.Equal([2], (await Read(2, Patience.Limit)).Cells);
        Assert.Equal([3], (await Read(3, Patience.Limit)).Cells);
    }

    [Fact]
    public async Task A_wrong_transaction_id_gives_no_value_and_a_diagnosis()
    {
        using ScriptedDevice device = new(
            (_, request, stream) => ReplyAsync(stream, request with { Transaction = 999 }, 3, 2, 0, 42)
        );
        await using FieldBus bus = new([Settings(device.Line)], log);
        for (int second = 0; second < 100; second++)
            Assert.False((await CycleAsync(bus, second))[Level].Reading.IsGood);
        Assert.Contains("transaction id", Assert.Single(bus.Troubles), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_device_that_never_answers_holds_up_no_cycle()
    {
        using ScriptedDevice device = new((_, _, _) => Task.CompletedTask);
        await using FieldBus bus = new([Settings(device.Line)], log);
        Task unanswered = bus.RefreshAsync(default);
        Assert.False((await CycleAsync(bus, 1))[Level].Reading.IsGood);
        Assert.False(unanswered.IsCompleted);

        await using FieldBus impatient = new(
            [Settings(device.Line) with { Timeout = TimeSpan.FromMilliseconds(50) }],
            log
        );
        await CycleAsync(impatient, 0);
        Assert.Contains("No answer", Assert.Single(impatient.Troubles), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_connection_that_closes_after_half_a_header_is_retried_with_backoff()
    {
        using ScriptedDevice device = new(
            async (number, request, stream) =>
            {
                await (
                    number <= 7 ? stream.WriteAsync(new byte[3]).AsTask() : ReplyAsync(stream, request, 3, 2, 0, 42)
                );
                if (number <= 7)
                    stream.Socket.Close();
            }
        );
        await using FieldBus bus = new([Settings(device.Line)], log);

        // Waits of 0.5, 1, 2, 4, 8, 16 and 30 s put the tries at 0, 1, 2, 4, 8, 16, 32 and 62 s.
        for (int second = 0; second < 62; second++)
            await CycleAsync(bus, second);
        Assert.Equal(7, device.Requests);
        Assert.Equal(new RawInput(Reading.Of(42)), (await CycleAsync(bus, 62))[Level]);
        Assert.Empty(bus.Troubles);
    }

    [Fact]
    public async Task Nearby_points_are_read_together_and_split_when_the_device_refuses_the_gap()
    {
        RegisterBank bank = new();
        ModbusPoint first = new(ModbusTable.Holding, 0);
        ModbusPoint second = new(ModbusTable.Holding, 5);
        bank.Set(first, 11);
        bank.Set(second, 22);
        using ScriptedDevice device = new(
            (_, request, stream) => ReplyAsync(stream, request, bank.Answer(request.Pdu))
        );
        await using FieldBus bus = new(
            [
                Settings(device.Line) with
                {
                    Inputs = new Dictionary<InputPoint, ModbusPoint> { [Level] = first, [Outflow] = second },
                },
            ],
            log
        );
        FieldInputs inputs = await CycleAsync(bus, 0);
        Assert.Equal(
            (Reading.Of(11), Reading.Of(22), 3),
            (inputs[Level].Reading, inputs[Outflow].Reading, device.Requests)
        );
        await CycleAsync(bus, 1);
        Assert.Equal(5, device.Requests);
    }

    [Fact]
    public async Task Ten_thousand_gateway_exceptions_age_the_value_and_leave_a_quiet_log()
    {
        using ScriptedDevice device = new(
            (number, request, stream) =>
                number == 1
                    ? ReplyAsync(stream, request, 3, 2, 0, 42)
                    : ReplyAsync(stream, request, 0x83, (byte)(0x0A + (number % 2)))
        );
        await using FieldBus bus = new([Settings(device.Line)], log);
        for (int cycle = 0; cycle <= 10_000; cycle++)
            Assert.Equal(cycle * 30, (await CycleAsync(bus, cycle * 30))[Level].AgeS);
        Assert.Equal(10_001, device.Requests);

        // One line an hour over 83 hours.
        Assert.Equal(84, log.Lines.Count);
        Assert.Contains("gateway", Assert.Single(bus.Troubles), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_silent_unit_behind_a_gateway_does_not_slow_the_others()
    {
        using ScriptedDevice gateway = new(
            (_, request, stream) => request.Unit == 1 ? Task.CompletedTask : ReplyAsync(stream, request, 3, 2, 0, 42)
        );
        ModbusDeviceSettings healthy = Settings(gateway.Line) with
        {
            Unit = 2,
            Inputs = new Dictionary<InputPoint, ModbusPoint> { [Outflow] = new(ModbusTable.Holding, 0) },
        };
        await using FieldBus bus = new([Settings(gateway.Line), healthy], log);
        Task silent = bus.RefreshAsync(default);
        int fresh = 0;
        for (int second = 1; fresh < 20; second++)
        {
            FieldInputs inputs = await CycleAsync(bus, second);
            Assert.True(fresh == 0 || inputs[Outflow].AgeS == 0, "A cycle missed its fresh value.");
            fresh += inputs[Outflow] == new RawInput(Reading.Of(42)) ? 1 : 0;
            await Task.Yield();
        }

        Assert.False(silent.IsCompleted);
    }

    [Fact]
    public async Task An_output_is_written_on_change_and_again_for_a_device_that_forgot_it()
    {
        RegisterBank bank = new();
        ModbusPoint point = new(ModbusTable.Holding, 0);
        OutputPoint valve = new(Output.Valve);
        bank.Set(point, 0);
        await using ModbusServer server = new(
            new IPEndPoint(IPAddress.Loopback, 0),
            new Dictionary<byte, RegisterBank> { [1] = bank }
        );
        ModbusDeviceSettings device = Settings(ModbusLine.Parse($"tcp://127.0.0.1:{server.Port}")!);
        await using FieldBus bus = new(
            [device with { Outputs = new Dictionary<OutputPoint, ModbusPoint> { [valve] = point } }],
            log
        );
        async Task<double> WrittenAsync(int second, double? value)
        {
            bank.Set(point, 0);
            await CycleAsync(bus, second);
            bus.Apply(new FieldOutputs { [valve] = value });
            await bus.FlushAsync();
            return bank.Get(point);
        }

        Assert.Equal((5, 0, 6), (await WrittenAsync(0, 5), await WrittenAsync(1, 5), await WrittenAsync(2, 6)));
        Assert.Equal((6, 0), (await WrittenAsync(32, 6), await WrittenAsync(99, null)));
    }

    [Fact]
    public async Task The_server_takes_a_connection_for_each_of_its_units()
    {
        ModbusPoint point = new(ModbusTable.Holding, 0);
        var banks = Enumerable.Range(1, 247).ToDictionary(unit => (byte)unit, _ => new RegisterBank());
        await using ModbusServer server = new(new IPEndPoint(IPAddress.Loopback, 0), banks);
        List<TcpClient> clients = [];
        try
        {
            foreach ((byte unit, RegisterBank bank) in banks)
            {
                bank.Set(point, unit);
                clients.Add(new TcpClient("127.0.0.1", server.Port));
                NetworkStream stream = clients[^1].GetStream();
                await stream.WriteAsync(
                    new byte[] { 0, 1, 0, 0, 0, 6, unit, 3, 0, 0, 0, 1 },
                    TestContext.Current.CancellationToken
                );
                byte[] reply = new byte[11];
                await stream.ReadExactlyAsync(reply, TestContext.Current.CancellationToken);
                Assert.Equal([0, 1, 0, 0, 0, 5, unit, 3, 2, 0, unit], reply);
            }
        }
        finally
        {
            clients.ForEach(client => client.Dispose());
        }
    }

    [Theory]
    [InlineData(0x04, true)]
    [InlineData(0x0B, false)]
    public async Task A_read_that_fails_keeps_no_command_from_the_device_nor_other_points_from_being_read(
        byte exception,
        bool readsTheLevel
    )
    {
        List<byte> written = [];
        OutputPoint pump = new(Output.PumpRun);
        using ScriptedDevice device = new(
            (_, request, stream) =>
            {
                written.AddRange(request.Pdu[0] == 5 ? [request.Pdu[3]] : []);
                return ReplyAsync(
                    stream,
                    request,
                    request.Pdu switch
                    {
                        [5, ..] => request.Pdu,
                        [3, ..] => [0x83, exception],
                        _ => [4, 2, 0, 42],
                    }
                );
            }
        );
        await using FieldBus bus = new(
            [
                Settings(device.Line)
                    .With(Outflow, new(ModbusTable.Holding, 0))
                    .With(Level, new(ModbusTable.Input, 0))
                    .With(pump, new(ModbusTable.Coil, 0)),
            ],
            log
        );
        foreach (int second in (int[])[0, 1])
        {
            Assert.Equal(readsTheLevel, (await CycleAsync(bus, second))[Level].Reading.IsGood);
            bus.Apply(new FieldOutputs { [pump] = 1 - second });
            await bus.FlushAsync();
        }

        Assert.Equal([0xFF, 0], written);
    }

    internal static async Task<FieldInputs> CycleAsync(FieldBus bus, double second)
    {
        Moment now = new(second, default);
        FieldInputs inputs = new();
        await bus.RefreshAsync(now).Patiently();
        bus.Capture(inputs, now);
        return inputs;
    }

    private static ModbusDeviceSettings Settings(ModbusLine line) =>
        new()
        {
            Id = "plc",
            Line = line,
            Timeout = Patience.Limit,
            Inputs = new Dictionary<InputPoint, ModbusPoint> { [Level] = new(ModbusTable.Holding, 0) },
        };
}
