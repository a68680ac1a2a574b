using TankEdge.Control;
using TankEdge.Control.Outlets;
using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Tanks;
using static TankEdge.Tests.Control.Diagnosis.WaterRig;

namespace TankEdge.Tests.Control.Diagnosis;

public sealed class TankDiagnosisTests
{
    private const double HalfHourS = 1800;

    private static ControlSettings TwoValves { get; } =
        Basin with
        {
            Tank = Tank.WithOutlets(
                Basin.Tank.Storage,
                [
                    new TankOutlet("left", Outlet.Orifice(0.05, 4)) { StaticOpening = 0.3 },
                    new TankOutlet("right", Outlet.Orifice(0.05, 4)) { StaticOpening = 0.3 },
                ]
            ),
            Outlets = [new OutletSettings(), new OutletSettings()],
            Outputs = [],
        };

    [Theory]
    [InlineData(1, 0.01, 0.001)]
    [InlineData(60, 0.01, 0.001)]
    [InlineData(60, 0, 0.01)]
    [InlineData(60, 0.003, 0.01)]
    public void Sound_sites_raise_nothing_in_dry_weather_and_storms(double cycleS, double noiseM, double resolutionM)
    {
        foreach (ControlSettings site in (ControlSettings[])[Basin, Well, TwoValves, OffLine])
        {
            foreach (ControlSettings wired in (ControlSettings[])[Gauged(site), Gauged(Metered(site))])
            {
                WaterRig rig = new(wired, cycleS) { NoiseM = noiseM, ResolutionM = resolutionM };
                rig.For(3 * HourS).Rain(2, hours: 3).Rain(12, hours: 2).For(12 * HourS);
                Assert.Empty(rig.Raised);
            }
        }
    }

    [Theory]
    [InlineData(1, 0.001)]
    [InlineData(60, 0.01)]
    public void A_level_that_is_held_while_the_pump_rests_is_frozen(double cycleS, double resolutionM)
    {
        WaterRig rig = new(Well, cycleS) { NoiseM = 0, ResolutionM = resolutionM };
        rig.For(2 * HourS);
        while (rig.Controller.Decision.Opening > 0 || rig.LevelM is < 0.8 or > 1)
            rig.For(60);

        rig.IsLevelHeld = true;
        Assert.Equal(["level-frozen"], rig.Until("level-frozen", HalfHourS).Raised);
        rig.IsLevelHeld = false;
        Assert.Equal(AlarmState.ReturnedUnacknowledged, rig.For(300).StateOf(AlarmKind.LevelFrozen));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void A_level_that_is_held_in_a_storm_is_frozen(double cycleS)
    {
        WaterRig rig = new(Gauged(Metered(Basin)), cycleS) { NoiseM = 0, ResolutionM = 0.01 };
        rig.Rain(5, hours: 2);
        rig.RainMmPerHour = 8;
        rig.IsLevelHeld = true;
        Assert.Equal(["level-frozen"], rig.Until("level-frozen", HalfHourS).Raised);
    }

    [Fact]
    public void A_level_that_is_refused_as_frozen_is_named_so()
    {
        ControllerRig rig = new(Well, cycleS: 10);
        rig.Level(2).For(1200);
        Assert.Equal(Quality.Frozen, rig.Report.LevelM.Quality);
        Assert.Contains(new AlarmStatus(AlarmKind.LevelFrozen, AlarmState.Unacknowledged), rig.Report.Alarms);
    }

    [Fact]
    public void A_well_that_has_once_stood_still_by_right_may_do_so_again()
    {
        WaterRig rig = new(Well) { NoiseM = 0 };
        for (int night = 0; night < 4; night++)
        {
            rig.SewageM3s = 0.005;
            rig.For(20 * HourS);
            rig.SewageM3s = 0;
            rig.For(4 * HourS);
        }

        Assert.InRange(rig.Raised.Count, 0, 1);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void Five_centimetres_of_noise_are_alarmed_until_they_end(double cycleS)
    {
        WaterRig rig = new WaterRig(Basin, cycleS).Rain(5, hours: 2);
        rig.NoiseM = 0.05;
        Assert.Equal(["level-noisy"], rig.Until("level-noisy", HalfHourS).Raised);
        rig.NoiseM = 0.003;
        Assert.Equal(AlarmState.ReturnedUnacknowledged, rig.For(HourS).StateOf(AlarmKind.LevelNoisy));
    }

    [Theory]
    [InlineData(1, 0.3, false)]
    [InlineData(60, 0.3, false)]
    [InlineData(60, -0.3, false)]
    [InlineData(60, 0.3, true)]
    public void A_meter_shows_a_drifting_level_before_it_is_a_tenth_off(double cycleS, double mPerHour, bool hasTwo)
    {
        WaterRig rig = new WaterRig(Metered(hasTwo ? TwoValves : Basin), cycleS).Rain(4, hours: 3);
        rig.RainMmPerHour = 4;
        rig.LevelDriftMPerHour = mPerHour;
        Assert.Equal(["level-drifting"], rig.Until("level-drifting", 2 * HourS).Raised);
        Assert.InRange(Math.Abs(rig.LevelErrorM), 0.1, 0.4);
    }

    [Theory]
    [InlineData(1, 0.6)]
    [InlineData(60, 0.6)]
    [InlineData(60, -0.6)]
    public void The_balance_shows_a_drift_at_a_pump_station_in_its_first_rain(double cycleS, double mPerHour)
    {
        ControlSettings station = Well with { Tank = Well.Tank with { Storage = Basin.Tank.Storage } };
        WaterRig rig = new WaterRig(Gauged(Metered(station)), cycleS).For(12 * HourS).Rain(1, hours: 1);
        rig.RainMmPerHour = 1;
        rig.LevelDriftMPerHour = mPerHour;
        Assert.Equal(["level-drifting"], rig.Until("level-drifting", HourS).Raised);
        Assert.InRange(Math.Abs(rig.LevelErrorM), 0.1, 0.4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void The_sewers_meter_shows_that_nothing_fills_an_off_line_tank(double cycleS)
    {
        // The outlet is shut, so only the sewer's 5 L/s of 20 tell that the rise is no water.
        ControlSettings shut = OffLine with { Tank = OffLine.Tank with { Controlled = false, StaticOpening = 0 } };
        WaterRig rig = new WaterRig(Gauged(shut), cycleS).For(HourS);
        rig.LevelDriftMPerHour = 0.2;
        Assert.Equal(["level-drifting"], rig.Until("level-drifting", 2 * HourS).Raised);
    }

    [Fact]
    public void A_level_far_over_a_float_that_is_down_is_drifting()
    {
        SignalSettings highFloat = new(new InputPoint(Input.HighFloat)) { FloatLevelM = FloatLevelM };
        WaterRig rig = new(Basin with { Signals = [.. Basin.Signals, highFloat] }) { LevelDriftMPerHour = 0.5 };
        Assert.Empty(rig.For(4 * HourS).Raised);
        Assert.Equal(["level-drifting"], rig.For(HourS).Raised);
    }

    [Fact]
    public void Rags_that_pass_in_a_minute_are_no_drift()
    {
        WaterRig rig = new WaterRig(Metered(Basin)).Rain(4, hours: 3);
        rig.IsBlocked = true;
        rig.Rain(4, hours: 1.0 / 60).IsBlocked = false;
        Assert.Empty(rig.Rain(4, hours: 1).Raised);
    }

    [Fact]
    public void An_off_line_tank_that_is_blocked_when_its_valve_first_opens_is_not_drifting()
    {
        ControllerRig rig = new(Metered(OffLine), cycleS: 60);
        List<string?> raised = [];
        rig.Controller.Happened += record => raised.Add(record.State == "unacknowledged" ? record.Subject : null);
        for (int minute = 0; minute < 20; minute++)
            rig.Level(2 + (minute * 0.001)).Set(Input.SewerFlow, 5).Set(Input.Outflow, 1).Cycle();
        Assert.Equal(["outlet-blocked"], raised.OfType<string>());
    }

    [Fact]
    public void Pumps_that_something_else_switches_may_rest()
    {
        Tank watched = Well.Tank with { Controlled = false };
        ControllerRig rig = new(Metered(Basin with { Tank = watched, Outputs = [] }), cycleS: 60);
        for (int minute = 0; minute < 30; minute++)
            rig.Level(1 + (minute * 0.01)).Set(Input.Outflow, 0).Cycle();
        Assert.Empty(rig.Report.Alarms);
    }

    [Fact]
    public void A_level_that_was_noisy_leaves_the_meter_as_strict_as_before()
    {
        WaterRig rig = new WaterRig(Metered(Basin)).Rain(4, hours: 3);
        rig.NoiseM = 0.05;
        rig.Rain(4, hours: 0.5).LevelDriftMPerHour = 1;
        rig.Rain(4, hours: 0.5).LevelDriftMPerHour = -1;
        rig.Rain(4, hours: 0.5).LevelDriftMPerHour = 0;
        rig.NoiseM = 0.003;
        double misfit = double.NaN;
        StateArchive.Load(rig.Rain(4, hours: 2).Controller.SaveAll()).Keep("diagnosis.meter.misfit", ref misfit);
        Assert.Equal(0, misfit);
    }

    [Fact]
    public void A_level_that_sinks_under_the_floor_is_drifting()
    {
        WaterRig rig = new(Basin) { LevelDriftMPerHour = -0.05 };
        Assert.Equal(["level-drifting"], rig.Until("level-drifting", 6 * HourS).Raised);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void A_meter_that_shows_a_flow_from_a_resting_pump_is_drifting(double cycleS)
    {
        WaterRig rig = new WaterRig(Metered(Well), cycleS).For(3 * HourS);
        rig.MeterDriftM3sPerHour = 0.002;
        Assert.Equal(["meter-drifting"], rig.Until("meter-drifting", 3 * HourS).Raised);
    }

    [Fact]
    public void The_balance_blames_the_meter_of_a_valve_if_the_level_follows_the_rain()
    {
        WaterRig rig = new WaterRig(Gauged(Metered(Basin))).Rain(2, hours: 2).Rain(5, hours: 1).Rain(3, hours: 3);
        rig.RainMmPerHour = 3;
        rig.MeterDriftM3sPerHour = 0.01;
        Assert.Equal(["meter-drifting"], rig.Until("meter-drifting", HourS).Raised);
    }

    [Fact]
    public void A_blockage_that_the_meter_shows_is_not_taken_for_a_drift()
    {
        WaterRig rig = new WaterRig(Gauged(Metered(Basin))).For(6 * HourS);
        rig.IsBlocked = true;
        Assert.Equal(["outlet-blocked"], rig.For(8 * HourS).Raised);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void Without_a_meter_a_blockage_is_suspected_in_dry_weather_until_the_level_falls(double cycleS)
    {
        WaterRig rig = new WaterRig(Gauged(Basin), cycleS).For(2 * HourS);
        rig.IsBlocked = true;
        Assert.True(IsBlockageSuspected(rig.For(5 * HourS)));
        Assert.InRange(rig.LevelM, 0, 1);
        rig.IsBlocked = false;
        Assert.False(IsBlockageSuspected(rig.For(HourS)));
    }

    [Fact]
    public void A_gauge_that_misses_a_storm_is_dead_until_it_counts_again()
    {
        WaterRig rig = new(Gauged(Basin)) { IsGaugeDead = true };
        rig.For(HourS).Rain(15, hours: 2);
        Assert.Equal(["dry-weather-level", "gauge-dead", "high-level", "overflow"], rig.Raised.Order());
        Assert.Equal((null, null), (rig.Controller.Report().RainTotalMm.OrNull(), rig.Controller.Totals.RainMm));
        rig.IsGaugeDead = false;
        Assert.Equal(AlarmState.ReturnedUnacknowledged, rig.Rain(2, hours: 1).StateOf(AlarmKind.GaugeDead));
        Assert.Equal(2, rig.Controller.Report().RainTotalMm.OrNull() ?? 0, 0.21);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(15)]
    public void A_gauge_that_dies_after_its_first_storm_is_not_taken_for_a_drift(double mmPerHour)
    {
        WaterRig rig = new WaterRig(Gauged(Basin)).Rain(3, hours: 2).For(24 * HourS);
        rig.IsGaugeDead = true;
        Assert.Contains("gauge-dead", rig.Rain(mmPerHour, hours: 3).For(HourS).Raised);
        Assert.DoesNotContain("level-drifting", rig.Raised);
    }

    [Fact]
    public void A_spill_that_rain_explains_is_counted_and_asks_for_nothing_even_after_a_restart()
    {
        WaterRig rig = new WaterRig(Gauged(Basin)).Rain(15, hours: 2);
        rig.Replace((old, next, utc) => next.Restart(old.SaveDurable(), utc)).For(120);
        Assert.Equal(AlarmState.SuppressedByDesign, rig.StateOf(AlarmKind.HighLevel));
        Assert.Equal(AlarmState.SuppressedByDesign, rig.StateOf(AlarmKind.Overflow));
        Assert.Equal(1, rig.Controller.Report().Spills.Count);
        Assert.Empty(rig.For(12 * HourS).Controller.Report().Alarms);
        Assert.Empty(rig.Raised);
    }

    [Fact]
    public void A_site_without_a_gauge_keeps_its_alarms() =>
        Assert.Equal(["high-level", "overflow"], new WaterRig(Basin).Rain(15, hours: 2).Raised);

    [Fact]
    public void Rain_is_no_excuse_for_a_spill_behind_a_blocked_outlet()
    {
        WaterRig rig = new WaterRig(Gauged(Metered(Basin))).Rain(15, hours: 2);
        rig.IsBlocked = true;
        Assert.Equal(["outlet-blocked", "high-level", "overflow"], rig.Rain(15, hours: 1).Raised);
    }

    [Fact]
    public void A_high_level_is_urgent_once_the_last_storm_has_drained_and_later_rain_does_not_hide_it()
    {
        WaterRig rig = new WaterRig(Gauged(Metered(Basin))).Rain(15, hours: 2).For(12 * HourS);
        rig.SewageM3s = 0.04;
        rig.Until("dry-weather-level", 15 * HourS);
        Assert.Equal(AlarmState.Unacknowledged, rig.Rain(15, hours: 1).StateOf(AlarmKind.HighLevel));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void A_resumed_controller_goes_on_exactly(double cycleS)
    {
        WaterRig[] rigs = [new(Gauged(Metered(Basin)), cycleS), new(Gauged(Metered(Basin)), cycleS)];
        for (int step = 0; step < 40; step++)
        {
            foreach (WaterRig rig in rigs)
            {
                rig.RainMmPerHour = 4;
                rig.LevelDriftMPerHour = step > 20 ? 0.3 : 0;
                rig.For(610);
            }

            rigs[1].Replace((old, next, _) => next.Resume(old.SaveAll()));
        }

        Assert.NotEmpty(rigs[0].Raised);
        Assert.Equal(rigs[0].Raised, rigs[1].Raised);
        Assert.Equal(rigs[0].Controller.SaveAll(), rigs[1].Controller.SaveAll());
    }

    [Fact]
    public void A_cycle_allocates_nothing()
    {
        WaterRig rig = new WaterRig(Gauged(Metered(Basin))).Rain(3, hours: 3);
        long before = GC.GetAllocatedBytesForCurrentThread();
        rig.Rain(3, hours: 3);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static bool IsBlockageSuspected(WaterRig rig)
    {
        bool isSuspected = false;
        StateArchive.Load(rig.Controller.SaveAll()).Keep("diagnosis.blockage.isSuspected", ref isSuspected);
        return isSuspected;
    }
}
