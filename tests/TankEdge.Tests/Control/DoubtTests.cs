using TankEdge.Control;
using TankEdge.Control.Actuators;
using TankEdge.Control.Decisions;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Pumps;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;

namespace TankEdge.Tests.Control;

/// <summary>What a tank does when its sensors, pumps or supply fail it.</summary>
public sealed class DoubtTests
{
    private static readonly OutputPoint Valve = new(Output.Valve);
    private static readonly OutputPoint Heartbeat = new(Output.Heartbeat);

    /// <summary>100 m³ a metre, with one duty pump of 50 L/s and a standby.</summary>
    private static readonly OutputPoint OpenRelay = new(Output.ValveOpen);
    private static readonly OutputPoint CloseRelay = new(Output.ValveClose);

    private static readonly ControlSettings Station = new()
    {
        TankId = "P",
        Tank = new Tank(StorageCurve.Prismatic(4, 400), Outlet.Pumps(0.05)),
        Pumps = new PumpSettings
        {
            Count = 2,
            Stages = [new(2, 1)],
            DryRunLevelM = 0.3,
            RunMinS = 10,
            RestMinS = 60,
        },
        Signals = [ControllerRig.Signal(Input.Level)],
        Outputs = [new(new OutputPoint(Output.PumpRun)), new(new OutputPoint(Output.PumpRun, 1)), new(Heartbeat)],
    };

    [Fact]
    public void A_saturated_loop_keeps_the_pumps_running()
    {
        SignalSettings loop = ControllerRig.Signal(Input.Level) with { Scaling = new Scaling { Loop = (0, 3.5) } };
        ControllerRig rig = new ControllerRig(Station with { Signals = [loop] }).Level(19).For(120);
        rig.Level(20.51).For(3 * 3600, running => Assert.Single(Running(running)));
        Assert.Equal((Mode.Safe, ReasonCode.LastKnownHigh), (rig.Decision.Mode, rig.Decision.Reason.Code));
    }

    [Fact]
    public void A_blind_station_pumps_what_must_be_there_and_then_stops_its_heartbeat()
    {
        // 200 m³ lie above the stop level. At 1.25 times 50 L/s they are gone after 3,200 s.
        ControllerRig rig = new ControllerRig(Station).Level(3).For(120).Level(double.NaN).For(3100);
        Assert.Single(Running(rig));
        Assert.NotEqual(rig.Outputs[Heartbeat], rig.Cycle().Outputs[Heartbeat]);
        Assert.Empty(Running(rig.For(200)));
        rig.For(10, resting => Assert.Equal(0, resting.Outputs[Heartbeat]));
    }

    [Fact]
    public void The_high_level_interlock_outlasts_its_sensor()
    {
        ControlSettings site = ControllerRig.Basin with { Interlocks = new InterlockSettings { HighLevelM = 3.5 } };
        ControllerRig rig = new ControllerRig(site).Level(3.8).For(300).Level(double.NaN).For(600);
        Assert.Equal((Mode.Safe, 1), (rig.Decision.Mode, rig.Outputs[Valve]));
    }

    [Fact]
    public void A_pump_that_turns_without_flow_hands_over_and_is_named()
    {
        ControllerRig rig = new ControllerRig(ControllerRig.With(Station, Input.Outflow))
            .Level(3)
            .Set(Input.Outflow, 0);
        rig.For(600, running => running.Set(Input.Outflow, Running(running).Contains(1) ? 50 : 0));
        Assert.Equal([1], Running(rig));
        Assert.Contains(AlarmKind.Pump1Failed, rig.Report.Alarms.Select(alarm => alarm.Kind));
    }

    [Theory]
    [InlineData(90, new AlarmKind[0])]
    [InlineData(150, new[] { AlarmKind.Pump2Failed })]
    public void The_pump_on_trial_is_not_named_when_the_flow_returns_because_another_has_stopped(
        double secondStageS,
        AlarmKind[] named
    )
    {
        // Pump 1 has run longest, and is taken out a minute after the ragged pump 2 has joined it. After another minute
        // without flow it is cleared. It must rest for five, so it cannot come back in turn.
        ControllerRig rig = TwoStages(count: 3).Level(2.2).For(400, MeterWithSecondRagged).Level(3);
        Assert.Equal([1, 2], Running(rig.For(secondStageS, MeterWithSecondRagged)));

        // The second stage ends, and pump 2 stops.
        Assert.Equal([2], Running(rig.Level(1.2).For(300, MeterWithSecondRagged)));
        Assert.Equal(named, rig.Report.Alarms.Select(alarm => alarm.Kind));
    }

    [Fact]
    public void A_ragged_pump_that_no_standby_can_replace_is_alarmed_after_ten_minutes()
    {
        // 25 of 50 L/s is more than the 35 % of a blocked outlet. The flow lacks from the second start.
        ControllerRig rig = TwoStages(count: 2).Level(2.2).For(400, MeterWithSecondRagged).Level(3);
        Assert.Empty(rig.For(590, MeterWithSecondRagged).Report.Alarms);
        rig.For(20, MeterWithSecondRagged);
        Assert.Equal([AlarmKind.OutletBlocked], rig.Report.Alarms.Select(alarm => alarm.Kind));
    }

    [Theory]
    [InlineData(3.0, 1)]
    [InlineData(3.9, 0)]
    public void At_high_water_a_pump_that_has_failed_is_tried_again_after_ten_minutes(double levelM, int running)
    {
        int ragged = 0;
        void Meter(ControllerRig rig) => rig.Set(Input.Outflow, 50 * Running(rig).Count(pump => pump != ragged));
        ControllerRig rig = new ControllerRig(ControllerRig.With(Station, Input.Outflow)).Level(levelM);
        for (int second = 0; second < 600 && Running(rig) is not [1]; second++)
            rig.For(1, Meter);

        // Pump 1 has just been taken out. Two minutes later it is clear, and pump 2 is ragged.
        rig.For(120, Meter);
        ragged = 1;
        Assert.Equal([1], Running(rig.For(470, Meter)));
        Assert.Equal([running], Running(rig.For(20, Meter)));
        Assert.Equal([running], Running(rig.For(600, Meter)));
    }

    [Fact]
    public void A_pump_that_failed_to_start_is_tried_again_soon_when_the_other_delivers_nothing()
    {
        ControllerRig rig = new(ControllerRig.With(Station, Input.Outflow, Input.PumpRunning));
        rig.Level(3).Set(Input.PumpRunning, 0).Set(Input.Outflow, 50);
        Assert.Equal([1], Running(rig.For(300)));

        // The flow must lack for a minute, and then pump 1 waits for its minimum rest of another.
        Assert.Equal([1], Running(rig.Set(Input.Outflow, 0).For(115)));
        Assert.Equal([0], Running(rig.For(10)));
    }

    [Fact]
    public void A_ragged_pump_is_named_though_the_running_contacts_lag()
    {
        int[] onS = [0, 0];
        void Plant(ControllerRig rig)
        {
            for (int pump = 0; pump < onS.Length; pump++)
            {
                onS[pump] = Running(rig).Contains(pump) ? onS[pump] + 1 : 0;
                rig.Set(Input.PumpRunning, onS[pump] > 8 ? 1 : 0, pump);
            }

            rig.Set(Input.Outflow, onS[1] > 8 ? 50 : 0);
        }

        ControllerRig rig = new ControllerRig(WithBothContacts).Level(3).For(400, Plant);
        Assert.Equal([1], Running(rig));
        Assert.Contains(AlarmKind.Pump1Failed, rig.Report.Alarms.Select(alarm => alarm.Kind));
    }

    [Fact]
    public void A_weak_pump_is_not_stopped_again_and_again_for_a_standby_that_never_starts()
    {
        int weakS = 0;
        void Plant(ControllerRig rig)
        {
            bool runs = Running(rig).Contains(0);
            weakS += runs ? 1 : 0;
            rig.Set(Input.PumpRunning, runs ? 1 : 0).Set(Input.PumpRunning, 0, 1).Set(Input.Outflow, runs ? 13 : 0);
        }

        // After the first turns, the standby is tried once an hour, which costs the weak pump its rest.
        ControllerRig rig = new ControllerRig(WithBothContacts).Level(3).For(3600, Plant);
        weakS = 0;
        rig.For(3600, Plant);
        Assert.InRange(weakS, 3400, 3600);
    }

    [Fact]
    public void A_standby_takes_over_after_the_longest_run()
    {
        ControlSettings site = Station with { Pumps = Station.Pumps! with { RunMaxS = 1800 } };
        ControllerRig rig = new ControllerRig(site).Level(3).For(120).Level(1.5).For(1500);
        Assert.Equal([0], Running(rig));
        Assert.Equal([1], Running(rig.For(300)));
    }

    [Fact]
    public void A_pump_that_does_not_stop_is_alarmed()
    {
        ControllerRig rig = new ControllerRig(ControllerRig.With(Station, Input.PumpRunning)).Level(0.8);
        rig.Set(Input.PumpRunning, 1).For(120);
        Assert.Equal([AlarmKind.PumpNotStopping], rig.Report.Alarms.Select(alarm => alarm.Kind));
    }

    [Fact]
    public void A_running_contact_that_sticks_does_not_stop_the_station()
    {
        ControllerRig rig = new ControllerRig(ControllerRig.With(Station, Input.PumpRunning)).Level(0.8);
        Assert.Equal([1], Running(rig.Set(Input.PumpRunning, 1).For(120).Level(3.7).For(60)));
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(0.06, 0)]
    public void A_larger_standby_runs_unless_it_would_pass_a_limit(double? limitM3s, int running)
    {
        ControlSettings site = Station with
        {
            Pumps = Station.Pumps! with { Sizes = [50, 75] },
            Interlocks = new InterlockSettings { OutflowMaxM3s = limitM3s },
        };
        ControllerRig rig = new ControllerRig(ControllerRig.With(site, Input.PumpFault))
            .Level(3)
            .Set(Input.PumpFault, 1);
        Assert.Equal(running, Running(rig.For(90)).Length);
    }

    [Fact]
    public void A_limit_switch_that_sticks_is_alarmed_and_does_not_shut_the_gate()
    {
        ControlSettings site = Gate(Input.OpenLimit, Input.ClosedLimit);
        double position = 0.5;
        void Move(ControllerRig rig)
        {
            position = Math.Clamp(position + ((rig.Outputs[OpenRelay] - rig.Outputs[CloseRelay]) / 100 ?? 0), 0, 1);
            rig.Set(Input.ClosedLimit, position < 0.005 ? 1 : 0);
        }

        ControllerRig rig = new ControllerRig(site).Level(1).Set(Input.OpenLimit, 0).For(600, Move);
        Assert.Equal(0.3, position, 0.03);
        rig.Set(Input.OpenLimit, 1).For(900, Move);
        Assert.Equal(0.3, position, 0.03);
        Assert.Contains(AlarmKind.ValveStuck, rig.Report.Alarms.Select(alarm => alarm.Kind));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_gate_finds_its_position_again_after_its_relays_were_ignored(bool areInputsStale)
    {
        ControlSettings site = Gate(Input.OpenLimit, Input.ClosedLimit);
        double position = 0.5;
        void Move(ControllerRig rig)
        {
            position = Math.Clamp(position + ((rig.Outputs[OpenRelay] - rig.Outputs[CloseRelay]) / 100 ?? 0), 0, 1);
            rig.Set(Input.ClosedLimit, position < 0.005 ? 1 : 0).Set(Input.OpenLimit, position > 0.995 ? 1 : 0);
        }

        ControllerRig rig = new ControllerRig(site).Level(1).For(600, Move);
        rig.HostTrouble = rig.HostTrouble.With(AlarmKind.OutputsFailing, !areInputsStale);
        rig.Set(Input.ClosedLimit, 0, ageS: areInputsStale ? 99 : 0).Tell(rig.Manual(0.7, 3600)).For(45);
        rig.HostTrouble = default;
        rig.For(600, Move);
        Assert.Equal(0.7, position, 0.03);
    }

    [Theory]
    [InlineData(Input.Outflow)]
    [InlineData(Input.OutflowTotal)]
    public void A_meter_that_shows_nothing_while_the_level_falls_is_blamed_and_no_pump_is(Input meter)
    {
        // The pump takes 50 L/s from 100 m², which is 3 cm a minute.
        double levelM = 3;
        ControllerRig rig = new ControllerRig(ControllerRig.With(Station, meter)).Level(levelM).Set(meter, 0);
        rig.For(1800, running => running.Level(levelM -= 0.0005 * Running(running).Length));
        Assert.Single(Running(rig));
        Assert.Equal([AlarmKind.SensorFault], rig.Report.Alarms.Select(alarm => alarm.Kind));
    }

    [Theory]
    [InlineData(0.0002, AlarmKind.SensorFault)]
    [InlineData(-0.0001, AlarmKind.OutletBlocked)]
    public void A_counter_that_stands_still_does_not_wind_a_valve_open(double fallMPerS, AlarmKind expected)
    {
        double levelM = 3;
        double totalM3 = 0;
        ControlSettings site = ControllerRig.With(ControllerRig.Basin, Input.OutflowTotal);
        ControllerRig rig = new ControllerRig(site).Level(levelM).Set(Input.OutflowTotal, 0);
        rig.For(600, running => running.Set(Input.OutflowTotal, totalM3 += 0.03));
        rig.For(3000, running => running.Level(levelM -= fallMPerS));

        // The ceiling of 30 L/s needs 0.3 at 4 m. This is between two flushes.
        Assert.Equal(0.3 * Math.Sqrt(4 / levelM), rig.Decision.Opening, 0.03);
        Assert.Equal([expected], rig.Report.Alarms.Select(alarm => alarm.Kind));
    }

    [Fact]
    public void A_level_that_is_held_while_the_pumps_rest_stops_the_heartbeat_until_a_float_calls()
    {
        ControlSettings site = ControllerRig.With(Station, Input.HighFloat, Input.LowFloat);
        site = site with { Signals = [new SignalSettings(new InputPoint(Input.Level)), .. site.Signals.Skip(1)] };
        double levelM = 1.1;
        ControllerRig rig = new ControllerRig(site).Level(levelM).Set(Input.HighFloat, 0).Set(Input.LowFloat, 1);
        rig.For(3600, rising => rising.Level(levelM += 0.0002));
        Assert.NotEqual(rig.Outputs[Heartbeat], rig.Cycle().Outputs[Heartbeat]);

        rig.For(3600).For(10, held => Assert.Equal(0, held.Outputs[Heartbeat]));
        Assert.Empty(Running(rig));

        Assert.Single(Running(rig.Set(Input.HighFloat, 1).For(60)));
        rig.Set(Input.HighFloat, 0).Set(Input.LowFloat, 0).For(60).Set(Input.LowFloat, 1).For(60);
        Assert.NotEqual(rig.Outputs[Heartbeat], rig.Cycle().Outputs[Heartbeat]);
    }

    [Fact]
    public void A_gates_search_for_an_end_outlasts_outages_that_recur()
    {
        ControlSettings site = Gate();

        // The search shuts the gate for 125 s, and 15 s of every 100 are an outage.
        bool hasOpened = false;
        ControllerRig rig = new ControllerRig(site).Level(1);
        for (int second = 0; second < 400; second++)
        {
            rig.HostTrouble = rig.HostTrouble.With(AlarmKind.OutputsFailing, second % 100 >= 85);
            hasOpened |= rig.Cycle().Outputs[OpenRelay] == 1;
        }

        Assert.True(hasOpened);
    }

    [Fact]
    public void A_level_that_steps_down_does_not_turn_a_blockage_into_a_dead_meter()
    {
        Situation seen = new(outlets: 1, ownPoints: 0) { StepS = 1 };
        seen.Outlets[0].Opening = 1;
        MeterWitness witness = new(Station.Tank, Station.Tank.Outlet, levelNoiseM: 0.005, seen.Outlets[0]);

        // 30 cm are 30 m³, for which the pumps would need ten minutes.
        for (int second = 0; second < 900; second++)
        {
            seen.LevelM = Reading.Of(second < 300 ? 3.0 : 2.7);
            witness.Update(seen, showsFlow: false, unseenM3: 0);
        }

        Assert.False(witness.IsDead);
    }

    [Fact]
    public void A_counters_coarse_step_is_remembered()
    {
        FlowTotaliser counter = new();
        for (int minute = 0; minute <= 40; minute++)
            counter.Update(Reading.Of(100.0 * (minute / 35)), curveM3s: 0.05, ratedM3s: 0.05, stepS: 60);
        Assert.Equal(100, counter.StepM3);
    }

    [Fact]
    public void A_low_float_that_sticks_up_does_not_run_the_pump_dry()
    {
        // 350 m³ lie under the high float, and 50 L/s take nine tenths of them in 6,300 s.
        ControllerRig rig = WithFloats().Level(double.NaN).Set(Input.LowFloat, 1).Set(Input.HighFloat, 1).For(120);
        Assert.Single(Running(rig.Set(Input.HighFloat, 0).For(6250)));
        Assert.Empty(Running(rig.For(100)));
        Assert.Single(Running(rig.For(60).Set(Input.HighFloat, 1).For(10)));
    }

    [Fact]
    public void A_level_that_the_high_float_has_refuted_does_not_end_the_run_until_it_moves()
    {
        ControllerRig rig = WithFloats().Level(0.8).Set(Input.LowFloat, 1).Set(Input.HighFloat, 1).For(120);
        rig.Set(Input.HighFloat, 0).For(1800, running => Assert.Single(Running(running)));
        Assert.Empty(Running(rig.Level(0.6).For(10)));
    }

    [Fact]
    public void A_meter_that_is_alarmed_as_wrong_does_not_vouch_for_a_pump()
    {
        Situation seen = new(outlets: 1, ownPoints: 0) { LevelM = Reading.Of(3.0), StepS = 60 };
        seen.Outlets[0].MeteredOutflowM3s = Reading.Of(0.05);
        Pump[] pumps = [new(Station.Pumps!, 1), new(Station.Pumps!, 1)];
        pumps[0].Start();
        Changeover changeover = new(Station.Pumps!, pumps, new PumpCall(Station.Pumps!), seen.Outlets[0]);
        for (int minute = 0; minute < 15; minute++)
            Assert.Null(changeover.Update(seen, 0, 0.05, 0.05, 0.05));
        seen.IsLevelOrMeterSuspected = true;
        Assert.Equal(0, changeover.Update(seen, 0, 0.05, 0.05, 0.05));
    }

    [Fact]
    public void Once_a_day_a_run_goes_on_to_clear_the_well()
    {
        PumpSettings pumps = Station.Pumps! with { CleanOutEveryS = 86400, CleanOutLevelM = 0.5 };
        ControllerRig rig = new(Station with { Pumps = pumps }, cycleS: 10);
        Assert.Empty(Running(rig.Level(2.5).For(120).Level(0.9).For(60)));
        Assert.Single(Running(rig.For(86400).Level(2.5).For(120).Level(0.9).For(60)));
        Assert.Empty(Running(rig.Level(0.5).For(20)));
    }

    [Fact]
    public void Waves_start_a_valve_at_most_sixty_times_an_hour()
    {
        ControllerRig rig = new ControllerRig(ControllerRig.Basin).Level(1).For(600);
        int starts = 0;
        int heading = 0;
        for (int second = 0; second < 3600; second++)
        {
            double before = rig.Decision.Opening;
            int moved = Math.Sign(rig.Level(1 + (0.1 * Math.Sin(second))).Cycle().Decision.Opening - before);
            starts += moved != 0 && moved != heading ? 1 : 0;
            heading = moved;
        }

        Assert.InRange(starts, 10, 60);
    }

    [Fact]
    public void No_start_or_stop_moves_a_valve_against_the_panel()
    {
        ControllerRig rig = new(ControllerRig.With(ControllerRig.Basin, Input.PanelManual));
        Assert.Null(rig.Controller.SafeOutputs()[Valve]);
        Assert.Null(rig.Level(2).Set(Input.PanelManual, 1).For(60).Controller.SafeOutputs()[Valve]);
        Assert.Null(rig.Set(Input.PanelManual, double.NaN).For(600).Outputs[Valve]);
        Assert.Equal(0.3, rig.Set(Input.PanelManual, 0).For(60).Controller.SafeOutputs()[Valve]);
    }

    private static ControlSettings Gate(params Input[] switches) =>
        ControllerRig.With(ControllerRig.Basin, switches) with
        {
            Strategy = TankEdge.Control.Strategies.LocalStrategy.Static,
            Valve = new() { IsOnRelays = true, StrokeS = 100 },
            Outputs = [new(OpenRelay), new(CloseRelay)],
        };

    private static ControllerRig WithFloats() =>
        new(
            Station with
            {
                Signals =
                [
                    .. Station.Signals,
                    ControllerRig.Signal(Input.LowFloat),
                    ControllerRig.Signal(Input.HighFloat) with
                    {
                        FloatLevelM = 3.5,
                    },
                ],
            }
        );

    // Two duty pumps of 25 L/s each.
    private static ControllerRig TwoStages(int count) =>
        new ControllerRig(
            ControllerRig.With(Station, Input.Outflow) with
            {
                Pumps = Station.Pumps! with { Count = count, RestMinS = 300, Stages = [new(2, 1), new(2.5, 1.5)] },
                Outputs = [.. Enumerable.Range(0, count).Select(pump => new OutputSettings(new(Output.PumpRun, pump)))],
            }
        ).Set(Input.Outflow, 0);

    private static ControlSettings WithBothContacts =>
        Station with
        {
            Signals =
            [
                .. ControllerRig.With(Station, Input.Outflow, Input.PumpRunning).Signals,
                ControllerRig.Signal(Input.PumpRunning, pump: 1),
            ],
        };

    private static void MeterWithSecondRagged(ControllerRig rig) =>
        rig.Set(Input.Outflow, 25 * Running(rig).Count(pump => pump != 1));

    private static int[] Running(ControllerRig rig) =>
        [.. Enumerable.Range(0, 3).Where(pump => rig.Outputs[new OutputPoint(Output.PumpRun, pump)] == 1)];
}
