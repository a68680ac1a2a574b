using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Actuators;

public sealed class ValveDriveTests
{
    [Fact]
    public void The_command_moves_no_faster_than_the_stroke() =>
        new ControllerRig(Basin).Level(4).Cycle().Level(0.1).For(12).Expect(Mode.Autonomous, 0.3 + (12.0 / 120));

    [Fact]
    public void A_change_within_the_dead_band_moves_nothing() =>
        new ControllerRig(Basin)
            .Level(4)
            .Cycle()
            .Level(3.9)
            .For(60)
            .Expect(Mode.Autonomous, 0.3)
            .Level(3.24)
            .For(60)
            .Expect(Mode.Autonomous, 0.3 / 0.9);

    [Fact]
    public void A_plan_takes_over_along_a_ramp_of_five_minutes()
    {
        ControllerRig rig = new ControllerRig(Basin).Level(4).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0.9))
            .For(100)
            .Expect(Mode.Coordinated, 0.5)
            .For(200)
            .Expect(Mode.Coordinated, 0.9);
    }

    [Theory]
    [InlineData(1, 0.7)]
    [InlineData(60, 0.7)]
    [InlineData(300, 1.4)]
    public void The_flow_loop_finds_the_set_point_on_an_outlet_that_is_not_as_rated(double cycleS, double realShare)
    {
        ControllerRig rig = new ControllerRig(With(Basin, Input.Outflow), cycleS)
            .Level(4)
            .For(7200, each => each.Set(Input.Outflow, 100 * realShare * each.Decision.Opening));
        Assert.Equal(30, 100 * realShare * rig.Decision.Opening, 0.005 * 100 * realShare);
    }

    [Fact]
    public void Hours_of_saturation_wind_nothing_up()
    {
        // At 0.25 m the open outlet passes 25 of the 30 L/s that are wanted.
        ControllerRig rig = new ControllerRig(With(Basin, Input.Outflow))
            .Level(0.25)
            .For(4 * 3600, each => each.Set(Input.Outflow, 25 * each.Decision.Opening));
        rig.Level(4)
            .Set(Input.Outflow, 100)
            .For(85, each => each.Set(Input.Outflow, 100 * each.Decision.Opening))
            .Expect(Mode.Autonomous, 0.3);
    }

    [Fact]
    public void A_valve_that_does_not_follow_is_reported_stuck()
    {
        ControllerRig rig = new ControllerRig(With(Basin, Input.ValvePosition)).Level(4).Set(Input.ValvePosition, 0.9);
        Assert.False(rig.For(260).Report.IsStuck);
        Assert.Contains(new AlarmStatus(AlarmKind.ValveStuck, AlarmState.Unacknowledged), rig.For(20).Report.Alarms);
        Assert.False(rig.Set(Input.ValvePosition, 0.31).For(40).Report.IsStuck);
    }

    [Fact]
    public void An_open_outlet_that_passes_almost_nothing_is_reported_blocked()
    {
        ControllerRig rig = new ControllerRig(With(Basin, Input.Outflow)).Level(3).Set(Input.Outflow, 2).For(620);
        Assert.Equal([new AlarmStatus(AlarmKind.OutletBlocked, AlarmState.Unacknowledged)], rig.Report.Alarms);
    }

    [Fact]
    public void Shadow_mode_decides_but_writes_nothing_and_raises_no_false_alarm()
    {
        ControllerRig rig = new ControllerRig(With(Basin, Input.ValvePosition) with { Shadow = true })
            .Level(1)
            .Set(Input.ValvePosition, 0.3)
            .For(600, each => Assert.Null(each.Outputs[new OutputPoint(Output.Valve)]))
            .Expect(Mode.Autonomous, 0.6);
        rig.Controller.MakeSafe();
        rig.Controller.Write(rig.Outputs);
        Assert.Null(rig.Outputs[new OutputPoint(Output.Valve)]);
        Assert.All(rig.Report.Alarms, alarm => Assert.Equal(AlarmState.SuppressedByDesign, alarm.State));
        Assert.Equal(0.015, rig.Report.OutflowM3s.OrNull() ?? 0, 1e-9);
    }
}
