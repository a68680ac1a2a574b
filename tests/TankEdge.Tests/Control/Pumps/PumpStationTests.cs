using TankEdge.Control;
using TankEdge.Control.Decisions;
using TankEdge.Control.Pumps;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Pumps;

public sealed class PumpStationTests
{
    /// <summary>
    /// Two duty pumps of 50 L/s and a standby. A minute's run, three minutes' rest, 15 s between starts.
    /// </summary>
    internal static readonly PumpSettings Three = new()
    {
        Count = 3,
        DryRunLevelM = 0.3,
        Stages = [new(2, 0.5), new(3, 1)],
    };

    [Fact]
    public void Each_stage_runs_from_its_start_level_to_its_stop_level()
    {
        ControllerRig rig = Rested(Three);
        Assert.Equal(
            ["---", "1--", "1--", "12-", "12-", "-2-", "---"],
            ((double[])[1.9, 2, 1, 3, 1.1, 1, 0.5]).Select(levelM => Running(rig.Level(levelM).For(100)))
        );
    }

    [Fact]
    public void The_pumps_take_turns()
    {
        ControllerRig rig = Rested(Three);
        Assert.Equal(
            ["1--", "-2-", "--3", "1--"],
            Enumerable.Range(0, 4).Select(_ => Running(rig.Level(0.4).For(100).Level(2).For(100)))
        );
    }

    [Fact]
    public void A_pump_finishes_its_minimum_run_and_then_its_minimum_rest()
    {
        ControllerRig rig = Rested(Three with { Count = 1, Stages = [new(2, 0.5)] })
            .Level(2)
            .Cycle()
            .Level(0.4)
            .For(59)
            .Expect(Mode.Autonomous, 1, ReasonCode.PumpMinimumRun)
            .Cycle()
            .Expect(Mode.Autonomous, 0)
            .Level(3.9)
            .For(179)
            .Expect(Mode.Autonomous, 0, ReasonCode.PumpWaiting);
        rig.Cycle().Expect(Mode.Autonomous, 1);
    }

    [Fact]
    public void A_pump_starts_no_more_often_than_it_may()
    {
        ControllerRig rig = Rested(Three with { Count = 1, Stages = [new(2, 0.5)], StartsPerHourMax = 4 });
        for (int round = 0; round < 12; round++)
            rig.Level(2).For(100).Level(0.4).For(200);
        Assert.Equal(4, rig.Report.PumpStarts);
        Assert.Equal(5, rig.Level(2).Cycle().Report.PumpStarts);
    }

    [Fact]
    public void After_a_power_cut_the_pumps_rest_and_then_start_one_by_one()
    {
        ControllerRig rig = Rested(Three with { Count = 2 }).Level(3.5).For(600);
        byte[] saved = rig.Controller.SaveDurable();
        rig.Controller = new TankController(Station(Three with { Count = 2 }), Boot + 1);
        rig.Controller.Restart(saved, rig.Now.Utc);
        Assert.Equal(
            ["---", "1--", "1--", "12-"],
            ((int[])[180, 1, 14, 1]).Select(seconds => Running(rig.For(seconds)))
        );
        Assert.Equal(4, rig.Report.PumpStarts);
    }

    [Fact]
    public void The_standby_takes_over_from_a_pump_that_fails_to_start_or_trips()
    {
        ControllerRig rig = Rested(Three, Input.PumpRunning, Input.PumpFault).Set(Input.PumpRunning, 0).Level(2);
        Assert.Equal("1--", Running(rig.For(15)));
        Assert.Equal("-2-", Running(rig.For(5).Set(Input.PumpRunning, 1, pump: 1).For(60)));
        Assert.Equal("--3", Running(rig.Set(Input.PumpFault, 1, pump: 1).Cycle()));
        Assert.Equal(
            [AlarmKind.Pump1Failed, AlarmKind.Pump2Failed],
            rig.Report.Alarms.Where(alarm => alarm.Kind != AlarmKind.SensorFault).Select(alarm => alarm.Kind)
        );
    }

    [Fact]
    public void A_pump_on_Off_is_left_out_and_one_on_Hand_counts_as_running()
    {
        ControllerRig rig = Rested(Three, Input.PumpAuto, Input.PumpHand).Set(Input.PumpAuto, 0).Level(2);
        Assert.Equal("-2-", Running(rig.For(100)));
        Assert.Equal("---", Running(rig.Set(Input.PumpHand, 1).For(100)));
        Assert.Contains(
            new AlarmStatus(AlarmKind.DryRun, AlarmState.Unacknowledged),
            rig.Level(0.2).For(20).Report.Alarms
        );
    }

    [Fact]
    public void Dry_run_protection_overrules_the_operator_and_the_minimum_run()
    {
        ControllerRig rig = Rested(Three).Level(0.6).Cycle();
        rig.Tell(rig.Manual(0.5, 3600))
            .For(5)
            .Expect(Mode.Manual, 0.5)
            .Level(0.3)
            .Cycle()
            .Expect(Mode.Manual, 0, ReasonCode.DryRun)
            .Level(0.45)
            .For(600)
            .Expect(Mode.Manual, 0, ReasonCode.DryRun)
            .Level(0.5)
            .Cycle()
            .Expect(Mode.Manual, 0.5);
    }

    [Fact]
    public void When_the_level_goes_stale_under_a_running_pump_its_last_value_is_not_used()
    {
        ControllerRig rig = Rested(Three).Level(2.5).For(5).Expect(Mode.Autonomous, 0.5);
        rig.Set(Input.Level, 2.5, ageS: 11).Cycle().Expect(Mode.Safe, 0, ReasonCode.LevelUnusable);
        Assert.Equal(Quality.Stale, rig.Report.LevelM.Quality);
    }

    [Fact]
    public void A_level_that_freezes_under_a_running_pump_stops_it_before_the_tank_is_empty()
    {
        // 200 m³ at 50 L/s would be gone in 4,000 s.
        ControllerRig rig = new ControllerRig(
            Station(Three) with
            {
                Signals = [new SignalSettings(new InputPoint(Input.Level))],
            }
        )
            .Level(2)
            .For(2100);
        rig.Expect(Mode.Autonomous, 0.5).For(200).Expect(Mode.Safe, 0).For(3600).Expect(Mode.Safe, 0);
    }

    [Fact]
    public void Without_a_level_the_floats_run_the_pumps() =>
        Rested(Three, Input.HighFloat, Input.LowFloat)
            .Level(double.NaN)
            .Set(Input.LowFloat, 1)
            .Set(Input.HighFloat, 0)
            .For(60)
            .Expect(Mode.Safe, 0)
            .Set(Input.HighFloat, 1)
            .For(60)
            .Expect(Mode.Safe, 1, ReasonCode.BackupFloats)
            .Set(Input.HighFloat, 0)
            .For(600)
            .Expect(Mode.Safe, 1)
            .Set(Input.LowFloat, 0)
            .Cycle()
            .Expect(Mode.Safe, 0);

    [Theory]
    [InlineData(3.8, 1, 0, 1)]
    [InlineData(0.1, 1, 1, 1)]
    [InlineData(2.5, 0, 0, 0)]
    [InlineData(0.1, 1, 0, 0)]
    public void A_witness_that_says_dry_is_outvoted_only_by_two_and_the_dispute_is_alarmed(
        double levelM,
        int highFloat,
        int lowFloat,
        double opening
    )
    {
        ControllerRig rig = Rested(Three, Input.HighFloat, Input.LowFloat)
            .Level(levelM)
            .Set(Input.HighFloat, highFloat)
            .Set(Input.LowFloat, lowFloat)
            .For(100);
        Assert.Equal(opening, rig.Decision.Opening);
        Assert.Contains(new AlarmStatus(AlarmKind.LevelsDisagree, AlarmState.Unacknowledged), rig.Report.Alarms);
    }

    [Theory]
    [InlineData(0, Mode.Safe)]
    [InlineData(1, Mode.Autonomous)]
    public void A_level_that_stands_at_the_crest_is_frozen_only_if_the_high_float_is_down(int highFloat, Mode mode)
    {
        // Both pumps take half of the 400 m³ out in 2,000 s.
        ControlSettings station = Station(Three) with
        {
            Signals = [new SignalSettings(new InputPoint(Input.Level)), Signal(Input.HighFloat)],
        };
        Assert.Equal(
            mode,
            new ControllerRig(station).Level(3.99).Set(Input.HighFloat, highFloat).For(4000).Decision.Mode
        );
    }

    [Fact]
    public void After_all_pumps_have_failed_to_start_they_are_tried_again_within_minutes()
    {
        ControllerRig rig = Rested(Three with { Count = 1, Stages = [new(2, 0.5)] }, Input.PumpRunning)
            .Set(Input.PumpRunning, 0)
            .Level(3)
            .For(30)
            .Expect(Mode.Autonomous, 0);
        rig.For(175).Expect(Mode.Autonomous, 1);
    }

    [Fact]
    public void Neither_a_meter_that_reads_high_nor_a_failed_sensor_downstream_stops_the_station()
    {
        ControlSettings station = Station(Three, Input.Outflow, Input.DownstreamLevel) with
        {
            Interlocks = new() { OutflowMaxM3s = 0.05, DownstreamLevelMaxM = 2 },
        };
        new ControllerRig(station)
            .Level(2.5)
            .Set(Input.DownstreamLevel, 0)
            .For(3600, rig => rig.Set(Input.Outflow, rig.Decision.Opening * 105))
            .Expect(Mode.Autonomous, 0.5);
        Assert.InRange(
            new ControllerRig(station with { Tank = station.Tank with { StatedCeilingM3s = 0.02 } })
                .Level(2.5)
                .For(3600)
                .Report.PumpRunS,
            0.3 * 3600,
            0.5 * 3600
        );
    }

    [Fact]
    public void The_heartbeat_stands_still_while_the_outputs_cannot_be_written()
    {
        OutputPoint heartbeat = new(Output.Heartbeat);
        ControllerRig rig = new ControllerRig(Station(Three) with { Outputs = [new OutputSettings(heartbeat)] }).Level(
            1
        );
        int States() => Enumerable.Range(0, 4).Select(_ => rig.Cycle().Outputs[heartbeat]).Distinct().Count();
        Assert.Equal(2, States());
        rig.HostTrouble = rig.HostTrouble.With(AlarmKind.OutputsFailing);
        rig.For(61);
        Assert.Equal(1, States());
    }

    [Fact]
    public void An_idle_pump_gets_an_exercise_run_if_there_is_water()
    {
        ControllerRig rig = Rested(Three with { ExerciseAfterS = 3600 }).Level(0.4).For(4000);
        Assert.Equal(0, rig.Report.PumpStarts);
        rig.Level(1).Cycle().Expect(Mode.Autonomous, 0.5, ReasonCode.PumpExercise).For(600);
        Assert.Equal((3, 180, "---"), (rig.Report.PumpStarts, rig.Report.PumpRunS, Running(rig)));
    }

    [Theory]
    [InlineData(1, 0.02)]
    [InlineData(1, 0.08)]
    [InlineData(60, 0.03)]
    public void On_off_pumps_meet_a_flow_between_their_steps_on_average(double cycleS, double ceilingM3s)
    {
        ControlSettings station = Station(Three);
        List<double> openings = [];
        new ControllerRig(station with { Tank = station.Tank with { StatedCeilingM3s = ceilingM3s } }, cycleS)
            .Level(3.5)
            .For(6 * 3600, rig => openings.Add(rig.Decision.Opening));
        Assert.Equal(ceilingM3s, openings.Average() * 0.1, 0.0015);
    }

    [Fact]
    public void Variable_speed_pumps_share_the_flow()
    {
        ControllerRig rig = Rested(Three with { SpeedMin = 0.5 }).Level(2.5).Cycle();
        rig.Tell(rig.PlanFor(SetPointKind.Outflow, 0.07, 0.03)).For(200).Expect(Mode.Coordinated, 0.7);
        Assert.Equal(0.7, rig.Outputs[new OutputPoint(Output.PumpSpeed, 1)] ?? 0, 1e-9);
        Assert.Equal("-2-", Running(rig.For(200).Expect(Mode.Coordinated, 0.3)));
    }

    /// <summary>A station with the given inputs besides the level, for each pump where they are a pump's.</summary>
    internal static ControlSettings Station(PumpSettings pumps, params Input[] inputs) =>
        Basin with
        {
            Tank = new Tank(Basin.Tank.Storage, Outlet.Pumps(0.1)),
            Pumps = pumps,
            Signals =
            [
                .. InputPoint
                    .All(pumps.Count)
                    .Where(point => point.Kind == Input.Level || inputs.Contains(point.Kind))
                    .Select(point => Signal(point.Kind, point.Pump)),
            ],
            Outputs =
            [
                .. OutputPoint
                    .All(pumps.Count)
                    .Where(point => point.IsPerPump)
                    .Select(point => new OutputSettings(point)),
            ],
        };

    private static ControllerRig Rested(PumpSettings pumps, params Input[] inputs) =>
        new ControllerRig(Station(pumps, inputs)).Level(0.4).For(200);

    private static string Running(ControllerRig rig) =>
        string.Concat(
            Enumerable
                .Range(0, 3)
                .Select(pump => rig.Outputs[new OutputPoint(Output.PumpRun, pump)] == 1 ? $"{pump + 1}" : "-")
        );
}
