using TankEdge.Control;
using TankEdge.Control.Decisions;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;
using TankEdge.Tests.Control.Pumps;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Permits;

/// <summary>
/// The basin passes 100 L/s × opening × √(level / 4 m), and has no flow meter. The edge aims at a
/// permit's flow over 0.97.
/// </summary>
public sealed class PermitKeeperTests
{
    private static readonly Permit Flows = new() { PassForwardM3s = 0.04, FlowMinM3s = 0.01 };
    private static readonly ControlSettings Permitted = Under(Flows, Basin);
    private static readonly ControlSettings Shut = Under(
        new() { EmptyWithinS = 4 * 3600 },
        Basin with
        {
            Interlocks = new() { OpeningMax = 0 },
        }
    );

    [Fact]
    public void A_plan_that_shuts_the_valve_leaves_the_least_flow()
    {
        ControllerRig rig = Planned(Permitted, levelM: 1, flowM3s: 0)
            .Expect(Mode.Coordinated, 0.2 / 0.97, ReasonCode.PermitFlowMin);
        Assert.Equal("Permit: at least 10 L/s leave, as far as there is water.", rig.Report.Reason);
        Assert.Equal(Verdict.Limited, rig.Report.PlanEcho?.Verdict);
    }

    [Fact]
    public void A_remote_operator_is_overruled_at_the_crest()
    {
        ControllerRig rig = new ControllerRig(Permitted).Level(4).For(5);
        rig.Tell(rig.Manual(0, 900)).For(200).Expect(Mode.Manual, 0.4 / 0.97, ReasonCode.PermitPassForward);
    }

    [Theory]
    [InlineData(0.39, 0.4 / 0.97)]
    [InlineData(0.405, 0.405)]
    public void A_valve_does_not_rest_just_short_of_the_flow_to_pass_forward(double asked, double opening)
    {
        ControllerRig rig = new(Permitted);
        rig.Level(3).For(5).Tell(rig.Manual(asked, 900)).For(200).Level(4).For(200).Expect(Mode.Manual, opening);
    }

    [Fact]
    public void A_dead_band_does_not_keep_a_valve_short_of_a_plan_that_just_keeps_the_permit()
    {
        ControllerRig rig = new ControllerRig(Permitted with { Valve = new() { DeadBand = 0.08 } }).Level(3).For(5);
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0.395, 0.395, 0.401)).For(650).Level(4).For(100);
        rig.Expect(Mode.Coordinated, 0.4 / 0.97, ReasonCode.PermitPassForward);
    }

    [Fact]
    public void The_person_at_the_panel_is_not_overruled()
    {
        ControllerRig rig = new ControllerRig(With(Permitted, Input.PanelManual))
            .Set(Input.PanelManual, 1)
            .Level(4)
            .For(200);
        Assert.Equal(ReasonCode.PanelManual, rig.Decision.Reason.Code);
        Assert.Null(rig.Outputs[new OutputPoint(Output.Valve)]);
    }

    [Fact]
    public void An_interlock_wins_and_the_broken_permit_is_alarmed_after_ten_minutes()
    {
        ControllerRig rig = new(Permitted with { Interlocks = new() { OutflowMaxM3s = 0.02 } });
        Assert.False(IsAlarmed(rig.Level(4).For(590).Expect(Mode.Autonomous, 0.2, ReasonCode.OutflowLimit)));
        Assert.True(IsAlarmed(rig.For(20)));
    }

    [Theory]
    [InlineData(0.04, null, 0.4, ReasonCode.PermitPassForward)]
    // 10 L/s at 0.2 m, where the tank counts as empty: 0.1 / √0.05.
    [InlineData(0.04, 0.01, 0.447213595499958, ReasonCode.PermitFlowMin)]
    public void Without_a_level_the_valve_is_set_for_the_worst_case(
        double passM3s,
        double? leastM3s,
        double opening,
        ReasonCode why
    ) =>
        new ControllerRig(Under(new() { PassForwardM3s = passM3s, FlowMinM3s = leastM3s }, Basin))
            .For(200)
            .Expect(Mode.Safe, opening / 0.97, why);

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    [InlineData(300)]
    public void The_flow_to_pass_forward_already_goes_on_when_the_spill_begins(double cycleS)
    {
        var steps = Run(Permitted, cycleS, volumeM3: 100, inflowM3s: 0.12, plannedM3s: 0, hours: 2);
        Assert.Contains(steps, step => step.Water.OverflowM3 > 0);
        Assert.All(steps.Where(step => step.Water.OverflowM3 > 0), step =>
            Assert.InRange(step.Water.OutflowM3 / cycleS, 0.04, 0.0413)
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    [InlineData(300)]
    public void A_tank_is_left_alone_at_first_and_is_empty_in_time(double cycleS)
    {
        // At the ceiling of 30 L/s less the inflow, 360 m³ take 3.6 hours. Empty is 20 + 400 × (2 / 30)² m³.
        ControlSettings site = Under(new() { EmptyWithinS = 8 * 3600 }, Basin);
        var steps = Run(site, cycleS, volumeM3: 350, inflowM3s: 0.002, plannedM3s: 0, hours: 8);
        Assert.Equal(0, steps[(int)(2 * 3600 / cycleS)].Opening);
        Assert.InRange(steps.FindIndex(step => step.Water.VolumeM3 <= 21.7) * cycleS / 3600, 6, 7.9);
        Assert.InRange(steps.Max(step => step.Water.OutflowM3 / cycleS), 0.029, 0.0361);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    [InlineData(300)]
    public void A_plan_that_keeps_the_permit_is_followed_as_without_one(double cycleS)
    {
        IEnumerable<double> Openings(ControlSettings site) =>
            Run(site, cycleS, volumeM3: 200, inflowM3s: 0.09, plannedM3s: 0.04, hours: 2).Select(step => step.Opening);
        Assert.Equal(Openings(Basin), Openings(Under(Flows with { EmptyWithinS = 86400 }, Basin)));
    }

    [Fact]
    public void The_time_to_empty_outlasts_a_restart_and_its_end_is_alarmed()
    {
        ControllerRig rig = new ControllerRig(Shut, cycleS: 60).Level(2).For(3 * 3600);
        Assert.False(IsAlarmed(AfterGap(rig, Shut, isOff: true, 0).For(3600)));
        Assert.True(IsAlarmed(rig.For(1200)));
    }

    [Theory]
    [InlineData(true, 2, true)]
    [InlineData(false, 2, true)]
    [InlineData(true, 2.5, false)]
    [InlineData(false, 2.5, false)]
    public void A_gap_counts_toward_the_time_to_empty_unless_the_water_has_risen(
        bool isOff,
        double afterM,
        bool isOverdue
    )
    {
        // Three hours, a gap of half an hour, and another half make the four. The alarm waits for ten minutes.
        ControllerRig rig = new ControllerRig(Shut, cycleS: 60).Level(2).For(3 * 3600);
        Assert.False(IsAlarmed(AfterGap(rig, Shut, isOff, 1800).Level(afterM).For(1800)));
        Assert.Equal(isOverdue, IsAlarmed(rig.For(900)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_gap_that_begins_in_a_storm_counts_toward_the_time_to_empty(bool isOff)
    {
        // The tank takes in 100 L/s until the gap. Five hours later it has not fallen, and only four are allowed.
        ControllerRig rig = new(Shut, cycleS: 60);
        for (int minute = 0; minute <= 40; minute++)
            rig.Level(0.06 * minute).Cycle();
        Assert.True(IsAlarmed(AfterGap(rig, Shut, isOff, 5 * 3600).Level(2.4).For(900)));
    }

    [Fact]
    public void Time_before_the_first_level_proves_no_breach()
    {
        ControllerRig rig = new ControllerRig(Shut, cycleS: 60).Level(double.NaN).For(5 * 3600);
        Assert.False(IsAlarmed(rig.Level(2).For(1800)));
    }

    [Fact]
    public void One_pump_that_just_passes_the_permit_gets_no_second()
    {
        ControlSettings site = Under(new() { PassForwardM3s = 0.05 }, PumpStationTests.Station(PumpStationTests.Three));
        Planned(site, levelM: 4, flowM3s: 0).Expect(Mode.Coordinated, 0.5, ReasonCode.PermitPassForward);
    }

    [Fact]
    public void A_spill_takes_whole_pumps_and_a_dry_well_none()
    {
        // Two pumps of 50 L/s are needed for 60 L/s.
        ControlSettings site = Under(
            new() { PassForwardM3s = 0.06, FlowMinM3s = 0.01 },
            PumpStationTests.Station(PumpStationTests.Three)
        );
        Planned(site, levelM: 4, flowM3s: 0)
            .For(200, rig => rig.Expect(Mode.Coordinated, 1, ReasonCode.PermitPassForward))
            .Level(0.2)
            .For(100)
            .Expect(Mode.Coordinated, 0);
    }

    [Theory]
    [InlineData(0.0, 0.04, (0.05 / 0.97) - 0.04)]
    [InlineData(0.05, 0.0, 0.05)]
    [InlineData(0.02, (0.05 / 0.97) - 0.02, 0.02)]
    public void Of_several_outlets_the_first_adds_only_what_the_others_leave(
        double secondM3s,
        double firstSendsM3s,
        double secondSendsM3s
    )
    {
        Tank tank = Tank.WithOutlets(
            Basin.Tank.Storage,
            [new("a", Outlet.Throttle(0.04)), new("b", Outlet.Throttle(0.1))]
        );
        ControlSettings site = Basin with { Tank = tank, Outlets = [new(), new()], Outputs = [] };
        ControllerRig rig = new ControllerRig(Under(new() { PassForwardM3s = 0.05 }, site)).Level(4).For(5);
        rig.Tell(rig.PlanFor(SetPointKind.Outflow, 0) with { OutletId = "a" });
        rig.Tell(rig.PlanFor(SetPointKind.Outflow, secondM3s) with { OutletId = "b" }).For(600);
        Assert.Equal(firstSendsM3s, rig.Controller.DecisionOf(0).Opening * 0.04, 1e-6);
        Assert.Equal(secondSendsM3s, rig.Controller.DecisionOf(1).Opening * 0.1, 1e-6);
    }

    private static ControlSettings Under(Permit permit, ControlSettings site) =>
        site with
        {
            Tank = site.Tank with { Permit = permit },
        };

    // The edge is off, or else has no level.
    private static ControllerRig AfterGap(ControllerRig rig, ControlSettings site, bool isOff, double gapS)
    {
        if (!isOff)
            return rig.Level(double.NaN).For(gapS);
        byte[] saved = rig.Controller.SaveDurable();
        rig.Now = rig.Now.After(gapS);
        rig.Controller = new TankController(site, Boot + 1);
        rig.Controller.Restart(saved, rig.Now.Utc);
        return rig;
    }

    private static bool IsAlarmed(ControllerRig rig) =>
        rig.Report.Alarms.Any(alarm => alarm.Kind == AlarmKind.PermitBroken);

    private static ControllerRig Planned(ControlSettings site, double levelM, double flowM3s)
    {
        ControllerRig rig = new ControllerRig(site).Level(levelM).For(5);
        return rig.Tell(rig.PlanFor(SetPointKind.Outflow, flowM3s)).For(400);
    }

    private static List<(double Opening, TankStep Water)> Run(
        ControlSettings site,
        double cycleS,
        double volumeM3,
        double inflowM3s,
        double plannedM3s,
        double hours
    )
    {
        ControllerRig rig = new(site, cycleS);
        List<(double, TankStep)> steps = [];
        for (double atS = 0; atS < hours * 3600; atS += cycleS)
        {
            rig.Level(site.Tank.Storage.LevelMAt(volumeM3)).Cycle();
            if (atS % 300 == 0)
                rig.Tell(rig.PlanFor(SetPointKind.Outflow, plannedM3s));
            TankStep step = site.Tank.Step(volumeM3, inflowM3s, rig.Decision.Opening, cycleS);
            volumeM3 = step.VolumeM3;
            steps.Add((rig.Decision.Opening, step));
        }

        return steps;
    }
}
