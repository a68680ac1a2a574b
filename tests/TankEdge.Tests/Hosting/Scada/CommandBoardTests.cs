using TankEdge.Core.Messages;
using TankEdge.FieldIo.Modbus;
using TankEdge.Hosting.Scada;

namespace TankEdge.Tests.Hosting.Scada;

public sealed class CommandBoardTests : IDisposable
{
    private const string Tank = "T7/";
    private const string Throttle = "T7/outlets.throttle.";

    private readonly ServedEdge edge = new();
    private readonly ScadaMaster master;

    public CommandBoardTests()
    {
        master = new ScadaMaster(edge.Port, edge.Map);
        edge.Run(3);
    }

    private Mode ThrottleMode => edge.Report.OutletOf("throttle")!.Mode;

    public void Dispose()
    {
        master.Dispose();
        edge.Dispose();
    }

    [Fact]
    public async Task An_outlet_is_set_to_manual_and_handed_back_with_a_record_of_who_did_it()
    {
        Assert.Equal(ScadaVerdict.Waiting, await master.CommandAsync(Throttle, ScadaAction.Opening, 10, 0.4));
        edge.Run();
        Assert.Equal(ScadaVerdict.Accepted, await master.VerdictAsync(Throttle));
        Assert.Equal(0.4f, await master.ReadAsync($"{Throttle}setPointOpening"));
        Assert.Equal((int)Mode.Autonomous, await master.ReadAsync("T7/outlets.emptying.mode"));
        await master.CommandAsync(Throttle, ScadaAction.Automatic);
        edge.Run();
        Assert.Equal(Mode.Autonomous, ThrottleMode);
        Assert.Equal(
            [
                "modbus:127.0.0.1 accepted throttle: Manual opening of 40 % for 10 min.",
                "modbus:127.0.0.1 accepted throttle: Back to automatic control.",
            ],
            await edge.AuditTrailAsync()
        );
    }

    [Theory]
    [InlineData(10, 0)]
    [InlineData(2000, 0.5)]
    public async Task An_interlock_or_the_longest_manual_time_limits_a_command(int minutes, double opening)
    {
        await master.CommandAsync(Throttle, ScadaAction.Opening, minutes, opening);
        edge.Run(2);
        Assert.Equal(ScadaVerdict.Limited, await master.VerdictAsync(Throttle));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_master_that_writes_in_every_scan_gives_its_command_once_and_it_expires(bool togglesTrigger)
    {
        await master.WriteAsync(Tank, trigger: 0, ScadaAction.Outflow, 2, 20);
        for (int scan = 0; scan < 200; scan++)
        {
            await master.WriteAsync(Tank, (ushort)(togglesTrigger ? (scan + 1) % 2 : 1), ScadaAction.Outflow, 2, 20);
            edge.Run();
            if (scan is < 115 or > 125)
                Assert.Equal(scan < 115 ? Mode.Manual : Mode.Autonomous, edge.Report.Mode);
        }

        Assert.Contains("Manual outflow of 20 L/s for 2 min.", Assert.Single(await edge.AuditTrailAsync()));
    }

    [Fact]
    public async Task The_same_command_is_taken_again_after_a_pause()
    {
        await master.CommandAsync(Throttle, ScadaAction.Opening, 10, 0.4);
        Assert.Equal(ScadaVerdict.Repeated, await master.CommandAsync(Throttle, ScadaAction.Opening, 10, 0.4));
        edge.Run(60);
        Assert.Equal(ScadaVerdict.Waiting, await master.CommandAsync(Throttle, ScadaAction.Opening, 10, 0.4));
    }

    [Fact]
    public async Task A_trigger_that_is_still_written_after_a_restart_is_no_command()
    {
        edge.RestartServer();
        edge.Run();
        using ScadaMaster again = new(edge.Port, edge.Map);
        for (int scan = 0; scan < 3; scan++)
            await again.WriteAsync(Tank, trigger: 1, ScadaAction.Opening, 10, 0.4);
        edge.Run();
        Assert.Equal((ScadaVerdict.NotArmed, Mode.Autonomous), (await again.VerdictAsync(Tank), edge.Report.Mode));
    }

    [Fact]
    public async Task Ever_new_commands_are_held_to_a_rate_but_handing_back_is_not()
    {
        for (int command = 0; command < 50; command++)
            await master.CommandAsync(Throttle, ScadaAction.Opening, 10 + command, 0.4);
        Assert.Equal(ScadaVerdict.Busy, await master.VerdictAsync(Throttle));
        await master.CommandAsync(Throttle, ScadaAction.Automatic);
        edge.Run(30);
        Assert.Equal(
            (CommandBoard.BurstMax + 1, Mode.Autonomous),
            ((await edge.AuditTrailAsync()).Length, ThrottleMode)
        );
        Assert.Equal(ScadaVerdict.Waiting, await master.CommandAsync(Throttle, ScadaAction.Opening, 5, 0.4));
    }

    [Fact]
    public async Task Two_masters_in_one_cycle_each_have_their_own_registers_and_verdict()
    {
        using ScadaMaster second = new(edge.Port, edge.Map, "127.0.0.2") { WordOrder = PartOrder.LowFirst };
        await master.CommandAsync(Throttle, ScadaAction.Opening, 2000, 0.5);
        await second.CommandAsync(Throttle, ScadaAction.Opening, 10, 0.75);
        edge.Run(2);
        Assert.Equal(ScadaVerdict.Limited, await master.VerdictAsync(Throttle));
        Assert.Equal(ScadaVerdict.Accepted, await second.VerdictAsync(Throttle));
        Assert.Equal(0.5, await master.ReadAsync($"{Throttle}command.setPoint"));
        Assert.Equal(0.75, await master.ReadAsync($"{Throttle}setPointOpening"));
    }

    [Fact]
    public async Task Alarms_are_acknowledged_one_by_one_or_all_together()
    {
        const string door = "T7/alarms.points.door";
        edge.IsDoorOpen = true;
        edge.Run(120);
        double waiting = await master.ReadAsync("T7/unacknowledgedAlarms");
        Assert.Equal((int)AlarmState.Unacknowledged, await master.ReadAsync(door));
        await master.CommandAsync(Tank, ScadaAction.Acknowledge, alarm: edge.Map[door].Address);
        edge.Run();
        Assert.Equal((int)AlarmState.Acknowledged, await master.ReadAsync(door));
        Assert.InRange(await master.ReadAsync("T7/unacknowledgedAlarms"), 1, waiting - 1);

        for (int scan = 0; scan < 20; scan++)
        {
            await master.CommandAsync(Tank, ScadaAction.AcknowledgeAll);
            edge.Run();
        }

        Assert.Equal(0, await master.ReadAsync("T7/unacknowledgedAlarms"));
        Assert.Equal(ScadaVerdict.Accepted, await master.VerdictAsync(Tank));
        Assert.Equal(waiting, (await edge.AuditTrailAsync()).Length);
    }

    [Theory]
    [InlineData(0, 10, 0.5)]
    [InlineData(9, 10, 0.5)]
    [InlineData(1, 0, 0.5)]
    [InlineData(1, 65535, 0.5)]
    [InlineData(1, 10, 40)]
    [InlineData(1, 10, double.NaN)]
    [InlineData(2, 10, -1)]
    [InlineData(4, 0, 0)]
    public async Task An_invalid_command_leaves_no_record(int action, int minutes, double setPoint)
    {
        Assert.Equal(ScadaVerdict.Invalid, await master.CommandAsync(Tank, (ScadaAction)action, minutes, setPoint));
        edge.Run();
        Assert.Empty(await edge.AuditTrailAsync());
    }

    [Fact]
    public async Task A_half_in_the_wrong_word_order_does_not_shut_the_outlet()
    {
        using ScadaMaster swapped = new(edge.Port, edge.Map) { WordOrder = PartOrder.LowFirst };
        Assert.Equal(ScadaVerdict.Invalid, await swapped.CommandAsync(Tank, ScadaAction.Opening, 10, 0.5));
    }

    [Fact]
    public async Task Nothing_is_queued_while_the_cycle_stands_still()
    {
        edge.Clock.Advance(ServedEdge.StaleAfter);
        Assert.Equal(ScadaVerdict.OutOfReach, await master.CommandAsync(Tank, ScadaAction.Opening, 10, 0.5));
        edge.Run(2);
        Assert.Equal(Mode.Autonomous, edge.Report.Mode);
    }

    [Fact]
    public async Task A_client_may_not_write_unless_the_file_says_so()
    {
        using ScadaMaster viewer = new(edge.Port, edge.Map, "127.0.0.3");
        ModbusReply reply = await viewer.AskAsync(
            Pdu.WriteOne(ModbusTable.Holding, edge.Map["T7/command.trigger"].Address, 0)
        );
        Assert.Equal(ExceptionCodes.IllegalFunction, reply.ExceptionCode);
    }
}
