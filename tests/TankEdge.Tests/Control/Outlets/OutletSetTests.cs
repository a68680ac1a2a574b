using TankEdge.Control;
using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Pumps;
using TankEdge.Control.Rules;
using TankEdge.Control.Signals;
using TankEdge.Control.Strategies;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;

namespace TankEdge.Tests.Control.Outlets;

public sealed class OutletSetTests
{
    private static readonly PointOwner Throttle = new(0, "throttle");
    private static readonly PointOwner Emptying = new(1, "emptying");

    /// <summary>A throttle of 40 L/s with a ceiling of 30, and one pump of 10 to 50 L/s that starts at 1 m.</summary>
    private static readonly ControlSettings Site = new()
    {
        TankId = "T",
        Tank = TankWith(throttleIsControlled: true),
        Outlets =
        [
            new()
            {
                Valve = new() { StrokeS = 10, TransferS = 0 },
            },
            new()
            {
                Pumps = new PumpSettings
                {
                    Count = 1,
                    Stages = [new(1, 0.5)],
                    DryRunLevelM = 0.3,
                    SpeedMin = 0.2,
                    RunMinS = 0,
                    RestMinS = 10,
                },
            },
        ],
        Signals = [ControllerRig.Signal(Input.Level)],
        Outputs =
        [
            new(new OutputPoint(Output.Valve) { Owner = Throttle }),
            new(new OutputPoint(Output.PumpRun) { Owner = Emptying }),
        ],
    };

    [Theory]
    [InlineData(20, 2, 0.5, 0)]
    [InlineData(40, 2, 1, 0)]
    [InlineData(65, 2, 1, 0.5)]
    [InlineData(200, 2, 1, 1)]
    [InlineData(65, 0.8, 1, 0)]
    public void A_planned_outflow_fills_the_first_outlet_before_the_next(
        double flowLps,
        double levelM,
        double throttle,
        double pump
    )
    {
        ControllerRig rig = new ControllerRig(Site).Level(levelM).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Outflow, flowLps / 1000)).For(120);
        Expect(rig, (Mode.Coordinated, throttle), (Mode.Coordinated, pump));
        Assert.Equal(((40 * throttle) + (50 * pump)) / 90, rig.Decision.Opening, 1e-9);
        Assert.Equal(((40 * throttle) + (50 * pump)) / 1000, rig.Report.OutflowM3s.OrNull() ?? -1, 1e-9);
    }

    [Fact]
    public void Alone_each_outlet_keeps_to_its_own_ceiling()
    {
        ControllerRig rig = new ControllerRig(Site).Level(2).For(120);
        Expect(rig, (Mode.Autonomous, 0.75), (Mode.Autonomous, 1));
        Assert.Equal(0.75, rig.Outputs[Site.Outputs[0].Point] ?? -1, 1e-9);
        Assert.Equal(1, rig.Outputs[Site.Outputs[1].Point]);
        Assert.EndsWith("This outlet's share is 30 L/s.", rig.Report.Outlets[0].Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void What_an_interlock_keeps_from_one_outlet_goes_to_the_next()
    {
        InterlockSettings limit = new() { OutflowMaxM3s = 0.01 };
        ControlSettings site = Site with { Outlets = [Site.Outlets[0] with { Interlocks = limit }, Site.Outlets[1]] };
        ControllerRig rig = new ControllerRig(site).Level(2).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Outflow, 0.035)).For(120);
        Expect(rig, (Mode.Coordinated, 0.25), (Mode.Coordinated, 0.5));
        Assert.Equal(
            [Verdict.Limited, Verdict.Limited, Verdict.Accepted],
            [rig.Report.PlanEcho?.Verdict, .. rig.Report.Outlets.Select(outlet => outlet.PlanEcho?.Verdict)]
        );
    }

    [Fact]
    public void What_a_fixed_outlet_passes_counts_toward_the_plan()
    {
        ControlSettings site = Site with { Tank = TankWith(throttleIsControlled: false), Outputs = [Site.Outputs[1]] };
        ControllerRig rig = new ControllerRig(site).Level(2).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Outflow, 0.05)).For(120);
        Expect(rig, (Mode.Coordinated, 0.75), (Mode.Coordinated, 0.4));
    }

    [Fact]
    public void A_fixed_outlet_takes_no_manual_command()
    {
        ControlSettings site = Site with { Tank = TankWith(throttleIsControlled: false), Outputs = [Site.Outputs[1]] };
        ControllerRig rig = new ControllerRig(site).Level(2).Cycle();
        rig.Tell(rig.Manual(0.2, 600) with { OutletId = "throttle" }).For(120);
        Assert.Equal(
            (Verdict.Refused, "The outlet is fixed."),
            (rig.Report.ManualEcho?.Verdict, rig.Report.ManualEcho?.Why)
        );
        rig.Tell(rig.Manual(0, 600)).For(120);
        Expect(rig, (Mode.Autonomous, 0.75), (Mode.Manual, 0));
    }

    [Fact]
    public void The_room_in_the_sewer_is_shared_and_not_given_to_each()
    {
        ControlSettings site = ControllerRig.With(
            Site with
            {
                Tank = Site.Tank with { BypassM3s = 0.1 },
            },
            Input.SewerFlow
        );
        ControllerRig rig = new ControllerRig(site).Level(2).Set(Input.SewerFlow, 45).For(120);
        Expect(rig, (Mode.Autonomous, 0.75), (Mode.Autonomous, 0.5));
        Assert.Equal(ReasonCode.SewerFull, rig.Controller.DecisionOf(1).Reason.Code);
    }

    [Fact]
    public void What_a_later_outlet_cannot_hold_back_leaves_less_room_for_an_earlier_one()
    {
        // The pump on Hand lifts 50 L/s into a sewer with room for 60.
        SignalSettings hand = new(new InputPoint(Input.PumpHand) { Owner = Emptying });
        ControlSettings site = Site with
        {
            Tank = Site.Tank with { BypassM3s = 0.1 },
            Signals = [.. Site.Signals, hand],
        };
        ControllerRig rig = new ControllerRig(ControllerRig.With(site, Input.SewerFlow))
            .Level(2)
            .Set(Input.SewerFlow, 40);
        rig.Inputs[hand.Point] = new RawInput(Reading.Of(true));
        rig.Cycle().Tell(rig.Manual(1, 600) with { OutletId = "throttle" }).For(60);
        Assert.Equal(0.25, rig.Controller.DecisionOf(0).Opening, 1e-9);
    }

    [Fact]
    public void A_frozen_level_is_found_once_all_outlets_together_have_let_out_half_of_the_water()
    {
        // 80 L/s take 100 of 200 m³ in 21 minutes. The pump's 50 L/s alone would take 33.
        SignalSettings level = ControllerRig.Signal(Input.Level) with { FrozenAfterS = 3600 };
        ControllerRig rig = new ControllerRig(Site with { Signals = [level] }).Level(2);
        Assert.Equal(Mode.Autonomous, rig.For(20 * 60).Decision.Mode);
        Assert.Equal(Mode.Safe, rig.For(2 * 60).Decision.Mode);
    }

    [Fact]
    public void A_restart_with_other_outlets_says_that_they_start_afresh()
    {
        byte[] saved = new ControllerRig(ControllerRig.Basin).Level(2).Cycle().Controller.SaveDurable();
        List<string> told = [];
        TankController first = new(Site, boot: 8);
        TankController second = new(Site, boot: 9);
        first.Happened += record => told.Add(record.Text);
        second.Happened += record => told.Add(record.Text);
        first.Restart(saved, DateTime.UnixEpoch);
        second.Restart(first.SaveDurable(), DateTime.UnixEpoch);
        Assert.StartsWith("The outlets have changed.", Assert.Single(told), StringComparison.Ordinal);
    }

    [Fact]
    public void One_outlet_goes_to_manual_and_the_other_makes_up_the_plan()
    {
        ControllerRig rig = new ControllerRig(Site).Level(2).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Outflow, 0.045));
        rig.Tell(rig.Manual(0.5, 300) with { OutletId = "emptying" }).For(120);
        Expect(rig, (Mode.Coordinated, 0.5), (Mode.Manual, 0.5));
        Assert.Equal((Mode.Manual, Verdict.Accepted), (rig.Report.Mode, rig.Report.ManualEcho?.Verdict));

        rig.Tell(rig.Manual(0, 0)).Cycle();
        Assert.Equal(Mode.Coordinated, rig.Controller.DecisionOf(1).Mode);
    }

    [Fact]
    public void Each_outlet_follows_its_own_plan_until_its_own_lease_ends()
    {
        ControllerRig rig = new ControllerRig(Site).Level(2).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Outflow, 0.01) with { OutletId = "throttle", LeaseS = 200 });
        rig.Tell(rig.PlanFor(SetPointKind.Outflow, 0.03) with { OutletId = "emptying" }).For(120);
        Expect(rig, (Mode.Coordinated, 0.25), (Mode.Coordinated, 0.6));
        Expect(rig.For(200), (Mode.Autonomous, 0.75), (Mode.Coordinated, 0.6));
    }

    [Fact]
    public void A_command_for_an_unknown_outlet_is_refused_and_moves_nothing()
    {
        ControllerRig rig = new ControllerRig(Site).Level(2).For(60);
        rig.Tell(rig.PlanFor(SetPointKind.Opening, 0) with { OutletId = "gate" });
        rig.Tell(rig.Manual(0, 300) with { OutletId = "gate" }).For(60);
        Expect(rig, (Mode.Autonomous, 0.75), (Mode.Autonomous, 1));
        Assert.All([rig.Report.PlanEcho, rig.Report.ManualEcho], echo =>
            Assert.Equal((Verdict.Refused, "This tank has no such outlet."), (echo?.Verdict, echo?.Why))
        );
    }

    [Fact]
    public void An_outlets_manual_outflow_outlives_a_restart_and_stays_its_own()
    {
        ControllerRig rig = new ControllerRig(Site).Level(2).Cycle();
        rig.Tell(rig.Manual(0.02, 3600) with { Kind = SetPointKind.Outflow, OutletId = "emptying" }).For(60);
        byte[] saved = rig.Controller.SaveDurable();
        rig.Controller = new TankController(Site, boot: 8);
        rig.Controller.Restart(saved, rig.Now.Utc);
        Expect(rig.For(120), (Mode.Autonomous, 0.75), (Mode.Manual, 0.4));
    }

    [Fact]
    public void Without_a_level_the_valve_takes_its_safe_opening_and_the_pump_stops_before_the_well_can_be_empty()
    {
        // 150 m³ lie above the stop level. At 1.25 times 80 L/s they are gone after 1,500 s.
        ControllerRig rig = new ControllerRig(Site).Level(2).For(60).Level(double.NaN).For(1400);
        Expect(rig, (Mode.Safe, 0.75), (Mode.Safe, 1));
        Expect(rig.For(200), (Mode.Safe, 0.75), (Mode.Safe, 0));
    }

    [Theory]
    [InlineData("THEN PUMP emptying SETTING = 0.4", 0.75, 0.4)]
    [InlineData("THEN ORIFICE throttle SETTING = 0.25\nAND PUMP emptying STATUS = OFF", 0.25, 0)]
    [InlineData("THEN ORIFICE THIS SETTING = 0.5\nAND PUMP emptying SETTING = 0.8", 0.5, 0.8)]
    [InlineData("AND ORIFICE throttle FLOW < 0.031\nTHEN PUMP emptying SETTING = 0.3", 0.75, 0.3)]
    public void Rules_name_an_outlet_by_its_id(string lines, double throttle, double pump)
    {
        RuleSet? rules = RuleSet.Parse($"RULE r\nIF NODE THIS DEPTH > 1\n{lines}", default, new ProblemList());
        ControllerRig rig = new(Site with { Strategy = LocalStrategy.Rules, Rules = rules });
        Expect(rig.Level(2).For(120), (Mode.Autonomous, throttle), (Mode.Autonomous, pump));
    }

    [Fact]
    public void An_alarm_names_its_outlet_and_is_acknowledged_under_that_name()
    {
        SignalSettings fault = new(new InputPoint(Input.PumpFault) { Owner = Emptying });
        ControllerRig rig = new ControllerRig(Site with { Signals = [.. Site.Signals, fault] }).Level(2);
        rig.Inputs[fault.Point] = new RawInput(Reading.Of(true));
        Assert.Equal("emptying.pump1-failed", Assert.Single(rig.For(5).Report.Alarms).Name);

        AlarmCommand Acknowledge(long number, string? subject) =>
            new()
            {
                CoordinatorEpoch = 5,
                Number = number,
                EdgeBoot = rig.Report.Boot,
                AnswersReport = rig.Report.Number,
                Operator = "night shift",
                Alarm = AlarmKind.Pump1Failed,
                Subject = subject,
                Action = AlarmAction.Acknowledge,
            };
        Assert.Equal(Verdict.Refused, rig.Tell(Acknowledge(1, null)).Report.AlarmEcho?.Verdict);
        Assert.Equal(AlarmState.Acknowledged, rig.Tell(Acknowledge(2, "emptying")).Report.Alarms[0].State);
    }

    private static Tank TankWith(bool throttleIsControlled) =>
        Tank.WithOutlets(
            StorageCurve.Prismatic(4, 400),
            [
                new("throttle", Outlet.Throttle(0.04)) { StaticOpening = 0.75, Controlled = throttleIsControlled },
                new("emptying", Outlet.Pumps(0.05)),
            ]
        );

    private static void Expect(ControllerRig rig, params (Mode Mode, double Opening)[] outlets) =>
        Assert.Equal(
            outlets,
            rig.Report.Outlets.Select(outlet => (outlet.Mode, Math.Round(outlet.Opening.OrNull() ?? -1, 6)))
        );
}
