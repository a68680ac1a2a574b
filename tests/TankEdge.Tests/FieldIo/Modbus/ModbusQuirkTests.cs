using System.Diagnostics;
using TankEdge.Core.Field;
using TankEdge.FieldIo.Modbus;

namespace TankEdge.Tests.FieldIo.Modbus;

/// <summary>Modbus as real devices speak it. Each habit is found out without a setting.</summary>
public sealed class ModbusQuirkTests
{
    private static readonly TimeSpan Short = TimeSpan.FromMilliseconds(150);
    private static readonly InputPoint Level = new(Input.Level);
    private static readonly InputPoint Outflow = new(Input.Outflow);
    private static readonly InputPoint HighFloat = new(Input.HighFloat);
    private static readonly InputPoint LowFloat = new(Input.LowFloat);
    private static readonly OutputPoint Pump = new(Output.PumpRun);

    [Theory]
    [InlineData(ModbusTable.Holding, 1)]
    [InlineData(ModbusTable.Holding, 0x0B)]
    [InlineData(ModbusTable.Holding, null)]
    [InlineData(ModbusTable.Coil, 1)]
    [InlineData(ModbusTable.Coil, null)]
    public async Task A_device_that_refuses_or_ignores_single_writes_gets_function_15_or_16(
        ModbusTable table,
        int? code
    )
    {
        using QuirkyDevice plc = new();
        plc.Quirk = request =>
            request.Function is not (5 or 6) ? plc.Soundly(request)
            : code is null ? null
            : [(byte)(request.Function | 0x80), (byte)code];
        await using CycledBus field = new(plc.Unit(1, Short).With(Pump, new(table, 20)));
        field.Outputs[Pump] = 1;
        await field.UntilAsync(() => plc[table, 20] == 1 && field.Bus.Troubles.Count == 0);

        plc.Requests.Clear();
        field.Outputs[Pump] = 0;
        await field.UntilAsync(() => plc[table, 20] == 0);
        Assert.Equal(table == ModbusTable.Coil ? 15 : 16, plc.Requests.First().Function);
    }

    [Theory]
    [InlineData(1, "allows writing")]
    [InlineData(2, "no such address")]
    public async Task A_write_that_no_function_gets_through_names_the_real_cause(byte codeFor16, string advice)
    {
        using QuirkyDevice plc = new();
        plc.Quirk = request => request.Function == 6 ? [0x86, 1] : [0x90, codeFor16];
        await using CycledBus field = new(plc.Unit(1, Patience.Limit).With(Pump, new(ModbusTable.Holding, 20)));
        field.Outputs[Pump] = 1;
        await field.CycleAsync();
        Assert.Contains(advice, Assert.Single(field.Bus.Troubles), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, 6)]
    [InlineData(false, 2)]
    [InlineData(true, 6)]
    public async Task A_device_that_answers_only_for_one_whole_value_is_read_in_parts(bool isRtu, ushort second)
    {
        using QuirkyDevice radar = new(isRtu);
        radar[ModbusTable.Holding, 1] = 11;
        radar[ModbusTable.Holding, (ushort)(second + 1)] = 22;
        radar.Quirk = request => request.Count == 2 ? radar.Soundly(request) : null;
        RegisterFormat wide = new(RegisterType.Uint32);
        await using CycledBus field = new(
            radar
                .Unit(1, Short)
                .With(Level, new(ModbusTable.Holding, 0, wide))
                .With(Outflow, new(ModbusTable.Holding, second, wide))
        );
        await field.UntilAsync(() => (field.Fresh(Level), field.Fresh(Outflow)) == (11, 22));

        // A few fences are tried, and are given up.
        await field.CycleAsync(40);
        radar.Requests.Clear();
        await field.CycleAsync(40);
        Assert.All(radar.Requests, request => Assert.Equal(2, request.Count));
    }

    [Fact]
    public async Task A_device_that_hangs_up_on_a_request_for_part_of_a_value_is_still_read()
    {
        using QuirkyDevice radar = new();
        radar[ModbusTable.Holding, 1] = 11;
        radar[ModbusTable.Holding, 101] = 22;
        radar.Quirk = request => request.Count == 2 ? radar.Soundly(request) : [];
        RegisterFormat wide = new(RegisterType.Uint32);
        await using CycledBus field = new(
            radar
                .Unit(1, Patience.Limit)
                .With(Level, new(ModbusTable.Holding, 0, wide))
                .With(Outflow, new(ModbusTable.Holding, 100, wide))
        );
        await field.UntilAsync(() => (field.Fresh(Level), field.Fresh(Outflow)) == (11, 22));
    }

    [Fact]
    public async Task After_a_lost_reply_an_RTU_sensor_is_not_asked_for_half_a_value()
    {
        using QuirkyDevice radar = new(isRtu: true);
        radar.Quirk = request => radar.Requests.Count == 3 || request.Count != 2 ? null : radar.Soundly(request);
        await using CycledBus field = new(
            radar.Unit(1, Short).With(Level, new(ModbusTable.Holding, 0, new(RegisterType.Float32)))
        );
        await field.UntilAsync(() => radar.Requests.Count > 5 && field.Fresh(Level) == 0);
        Assert.All(radar.Requests, request => Assert.Equal(2, request.Count));
    }

    [Fact]
    public async Task One_address_that_is_ignored_hides_no_other_and_is_named()
    {
        using QuirkyDevice plc = new();
        plc.Quirk = request => request.Start == 0 ? null : plc.Soundly(request);
        await using CycledBus field = new(
            plc.Unit(1, Short).With(Outflow, new(ModbusTable.Holding, 0)).With(Level, new(ModbusTable.Holding, 99))
        );
        await field.UntilAsync(() =>
            field.Fresh(Level) == 0 && field.Bus.Troubles.SequenceEqual([$"unit1: outflow: {ModbusAdvice.IgnoredRead}"])
        );
    }

    [Theory]
    [InlineData(SecondClient.Closed)]
    [InlineData(SecondClient.LeftWaiting)]
    [InlineData(SecondClient.ReplacesTheFirst)]
    public async Task Units_behind_a_gateway_that_takes_one_client_are_all_read(SecondClient habit)
    {
        using QuirkyDevice gateway = new() { SecondClient = habit };
        await using CycledBus field = new(
            gateway.Unit(1, Short).With(Level, new(ModbusTable.Holding, 0)),
            gateway.Unit(2, Short).With(Outflow, new(ModbusTable.Holding, 0))
        );
        int inARow = 0;
        await field.UntilAsync(() =>
        {
            inARow = (field.Fresh(Level), field.Fresh(Outflow)) == (0, 0) ? inARow + 1 : 0;
            return inARow == 10;
        });
    }

    [Theory]
    [InlineData(ModbusTable.Holding, 4500, false)]
    [InlineData(ModbusTable.Holding, 4500, true)]
    [InlineData(ModbusTable.Coil, 1, false)]
    [InlineData(ModbusTable.Discrete, 1, false)]
    public async Task Replies_that_are_one_behind_are_never_believed_and_the_right_values_are_still_had(
        ModbusTable table,
        int high,
        bool isRtu
    )
    {
        using QuirkyDevice gateway = new(isRtu);
        gateway[table, 0] = high;
        await using CycledBus field = new(
            gateway.Unit(1, Short).With(HighFloat, new(table, 0)).With(LowFloat, new(table, 100))
        );
        bool AreBothRight()
        {
            Assert.NotEqual(0, field.Fresh(HighFloat));
            Assert.NotEqual(high, field.Fresh(LowFloat));
            return (field.Fresh(HighFloat), field.Fresh(LowFloat)) == (high, 0);
        }

        await field.UntilAsync(AreBothRight);
        gateway.Quirk = OneBehind(gateway, first: null);
        for (int cycle = 0; cycle < (isRtu ? 3 : 30); cycle++)
            await field.UntilAsync(AreBothRight);

        // Once the gateway has caught up, each block takes one request again.
        gateway.Quirk = gateway.Soundly;
        await field.UntilAsync(() =>
        {
            int requests = gateway.Requests.Count;
            gateway.Requests.Clear();
            return AreBothRight() && requests == 2;
        });
    }

    [Theory]
    [InlineData(ModbusTable.Holding, 4500, 30)]
    [InlineData(ModbusTable.Holding, 16, 0)]
    [InlineData(ModbusTable.Discrete, 1, 0)]
    public async Task A_gateway_that_falls_behind_without_a_timeout_is_not_believed_once(
        ModbusTable table,
        int first,
        int second
    )
    {
        using QuirkyDevice gateway = new();
        gateway[table, 0] = first;
        gateway[table, 100] = second;
        await using CycledBus field = new(
            gateway.Unit(1, Patience.Limit).With(HighFloat, new(table, 0)).With(LowFloat, new(table, 100))
        );
        await field.CycleAsync(3);
        gateway.Quirk = OneBehind(gateway, first: gateway.Soundly(gateway.Requests.Last()));
        for (int cycle = 0; cycle < 10; cycle++)
        {
            await field.CycleAsync();
            Assert.Equal((first, second), (field.Fresh(HighFloat), field.Fresh(LowFloat)));
        }
    }

    [Fact]
    public async Task A_gateway_that_was_behind_before_the_start_is_not_believed_either()
    {
        using QuirkyDevice gateway = new();
        gateway[ModbusTable.Holding, 0] = 4500;
        gateway[ModbusTable.Holding, 100] = 30;
        gateway.Quirk = OneBehind(gateway, first: [3, 2, 0, 30]);
        await using CycledBus field = new(
            gateway
                .Unit(1, Patience.Limit)
                .With(Level, new(ModbusTable.Holding, 0))
                .With(Outflow, new(ModbusTable.Holding, 100))
        );
        await field.CycleAsync();
        Assert.Equal((4500, 30), (field.Fresh(Level), field.Fresh(Outflow)));
    }

    [Fact]
    public async Task A_device_that_is_deaf_after_each_reply_is_given_a_pause()
    {
        using QuirkyDevice plc = new(isRtu: true);
        long repliedAt = 0;
        int lost = 0;
        plc.Quirk = request =>
        {
            bool isDeaf = Stopwatch.GetElapsedTime(repliedAt, request.At).TotalMilliseconds < 20;
            lost += isDeaf ? 1 : 0;
            repliedAt = isDeaf ? repliedAt : request.At;
            return isDeaf ? null : plc.Soundly(request);
        };
        await using CycledBus field = new(
            plc.Unit(1, Short).With(Level, new(ModbusTable.Holding, 0)).With(HighFloat, new(ModbusTable.Discrete, 0))
        );
        await field.UntilAsync(() => field.Fresh(Level) == 0 && Interlocked.Exchange(ref lost, 0) == 0);
    }

    [Fact]
    public async Task A_gateway_that_drops_the_first_requests_of_each_connection_is_read()
    {
        using QuirkyDevice gateway = new();
        gateway.Quirk = request => request.OnConnection <= 2 ? null : gateway.Soundly(request);
        await using CycledBus field = new(gateway.Unit(1, Short).With(Level, new(ModbusTable.Holding, 0)));
        await field.UntilAsync(() => field.Fresh(Level) == 0);
    }

    [Fact]
    public async Task Stated_pauses_are_kept_and_do_not_count_towards_the_timeout()
    {
        using QuirkyDevice plc = new();
        ModbusDeviceSettings paced = plc.Unit(1, Short) with { Pause = 1.2 * Short, ConnectPause = 1.2 * Short };
        await using CycledBus field = new(
            paced.With(Level, new(ModbusTable.Holding, 0)).With(HighFloat, new(ModbusTable.Discrete, 0))
        );
        long began = Stopwatch.GetTimestamp();
        await field.UntilAsync(() => field.Fresh(Level) == 0);
        SeenRequest[] seen = [.. plc.Requests];
        Assert.True(Stopwatch.GetElapsedTime(began, seen[0].At) >= paced.ConnectPause);
        Assert.True(Stopwatch.GetElapsedTime(seen[0].At, seen[^1].At) >= paced.Pause);
    }

    private static Func<SeenRequest, byte[]?> OneBehind(QuirkyDevice gateway, byte[]? first)
    {
        byte[]? late = first;
        return request => Interlocked.Exchange(ref late, gateway.Soundly(request));
    }
}
