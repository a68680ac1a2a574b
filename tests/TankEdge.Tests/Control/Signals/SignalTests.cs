using TankEdge.Control;
using TankEdge.Control.Decisions;
using TankEdge.Control.Signals;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using static TankEdge.Tests.Control.ControllerRig;

namespace TankEdge.Tests.Control.Signals;

public sealed class SignalTests
{
    private static readonly ControlSettings Strict = Basin with
    {
        Signals = [new(new InputPoint(Input.Level)), new(new InputPoint(Input.RainTotal))],
    };

    [Theory]
    [InlineData(0, Quality.Failed, null)]
    [InlineData(3.6, Quality.Failed, null)]
    [InlineData(3.7, Quality.OutOfRange, null)]
    [InlineData(3.8, Quality.Good, -0.1)]
    [InlineData(12, Quality.Good, 4.0)]
    [InlineData(20.5, Quality.Good, 8.25)]
    [InlineData(20.9, Quality.OutOfRange, null)]
    [InlineData(21, Quality.Failed, null)]
    public void A_current_is_judged_by_NAMUR_NE_43(double milliamps, Quality quality, double? value)
    {
        Reading reading = new Scaling { Loop = (0, 8) }.Apply(Reading.Of(milliamps));
        Assert.Equal(quality, reading.Quality);
        Assert.Equal(value ?? 0, reading.OrNull() ?? 0, 1e-12);
    }

    [Theory]
    [InlineData(2, 11, Quality.Stale)]
    [InlineData(2, double.NaN, Quality.Stale)]
    [InlineData(-1, 0, Quality.OutOfRange)]
    [InlineData(6.5, 0, Quality.OutOfRange)]
    [InlineData(3, 0, Quality.Jumped)]
    [InlineData(double.PositiveInfinity, 0, Quality.Failed)]
    public void An_unbelievable_level_is_not_used(double levelM, double ageS, Quality quality)
    {
        ControllerRig rig = new ControllerRig(Strict).Level(2).For(5).Set(Input.Level, levelM, ageS: ageS).Cycle();
        Assert.Equal((quality, Mode.Safe), (rig.Report.LevelM.Quality, rig.Decision.Mode));
        Assert.Equal(Mode.Autonomous, rig.Level(2).Cycle().Decision.Mode);
    }

    [Fact]
    public void A_level_that_stays_where_it_jumped_is_believed_after_half_a_minute()
    {
        ControllerRig rig = new ControllerRig(Strict).Level(0.5).Cycle().Level(3.5).For(30);
        Assert.Equal(Quality.Jumped, rig.Report.LevelM.Quality);
        Assert.Equal(3.5, rig.Cycle().Report.LevelM.OrNull());
    }

    [Fact]
    public void The_filter_calms_ripple_but_never_lags_a_fast_rise_by_more_than_5_cm()
    {
        ControllerRig rig = new ControllerRig(Strict).Level(1).Cycle();
        for (int second = 0; second < 30; second++)
            Assert.Equal(1, rig.Level(second % 2 == 0 ? 1.02 : 0.98).Cycle().Report.LevelM.OrNull() ?? 0, 0.0041);
        for (double levelM = 1; levelM < 3; levelM += 0.04)
            Assert.Equal(levelM, rig.Level(levelM).Cycle().Report.LevelM.OrNull() ?? 0, 0.0501);
    }

    [Theory]
    [InlineData(2, 3, 1.1, Quality.Frozen)]
    [InlineData(2, 3, 0.9, Quality.Good)]
    [InlineData(2, 0, 5.9, Quality.Good)]
    [InlineData(2, 0, 6.1, Quality.Frozen)]
    [InlineData(0.02, 3, 48, Quality.Good)]
    [InlineData(4, 3, 48, Quality.Good)]
    public void A_still_level_is_frozen_only_if_it_should_have_moved(
        double levelM,
        double rainMmPerHour,
        double hours,
        Quality quality
    ) =>
        Assert.Equal(
            quality,
            new ControllerRig(Strict, cycleS: 60)
                .Level(levelM)
                .For(hours * 3600, rig => rig.Set(Input.RainTotal, rig.Now.MonotonicS / 3600 * rainMmPerHour))
                .Report.LevelM.Quality
        );

    [Fact]
    public void A_shut_tank_may_stand_still_for_days()
    {
        ControllerRig rig = new ControllerRig(
            Strict with
            {
                Tank = Strict.Tank with { StatedCeilingM3s = 0 },
            },
            cycleS: 60
        )
            .Level(2)
            .For(5 * 86400);
        Assert.Equal(Quality.Good, rig.Report.LevelM.Quality);
    }

    [Fact]
    public void The_second_sensor_takes_over_and_the_higher_of_two_that_disagree_is_used()
    {
        ControllerRig rig = new ControllerRig(With(Basin, Input.SecondLevel)).Level(2).Set(Input.SecondLevel, 2.1);
        Assert.Equal(2, rig.Cycle().Report.LevelM.OrNull());
        Assert.Equal((2.1, Mode.Autonomous), (rig.Level(double.NaN).For(70).Report.LevelM.OrNull(), rig.Decision.Mode));
        Assert.Contains(new AlarmStatus(AlarmKind.SensorFault, AlarmState.Unacknowledged), rig.Report.Alarms);
        Assert.Equal(2.1, rig.Level(1).For(70).Report.LevelM.OrNull());
        Assert.Contains(new AlarmStatus(AlarmKind.LevelsDisagree, AlarmState.Unacknowledged), rig.Report.Alarms);
    }

    [Fact]
    public void A_high_float_that_is_up_discredits_a_low_level() =>
        new ControllerRig(
            Basin with
            {
                Signals = [.. Basin.Signals, Signal(Input.HighFloat) with { FloatLevelM = 3.5, Inverted = true }],
            }
        )
            .Level(1)
            .Set(Input.HighFloat, 1)
            .For(120)
            .Expect(Mode.Autonomous, 0.6)
            .Set(Input.HighFloat, 0)
            .For(120)
            .Expect(Mode.Safe, 0.3, ReasonCode.LevelUnusable);

    [Fact]
    public void A_rain_counter_that_starts_again_or_leaps_adds_no_rain()
    {
        ControllerRig rig = new ControllerRig(Strict).Level(1);
        foreach (double countMm in (double[])[500, 500.2, 500.4, 0, 0.2, 6553, 6553.2])
            rig.Set(Input.RainTotal, countMm).Cycle();
        Assert.Equal(0.8, rig.Report.RainTotalMm.OrNull() ?? 0, 1e-9);
    }
}
