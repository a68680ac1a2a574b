using TankEdge.Control.Diagnosis;
using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Tests.Control.Diagnosis;

/// <summary>
/// What takes too long to show on a whole controller, or has a result that can be worked out by hand.
/// </summary>
public sealed class DiagnosisPartTests
{
    private const double DayS = 86400;

    [Fact]
    public void An_onset_finds_the_offset_of_a_ramp_that_the_fit_learns_as_sewage()
    {
        // 5 L/s come in and leave. From the second hour on, 100 m² seem to rise by 6 mm a minute.
        BalanceFit fit = new(ceilingM3s: 0.03);
        BalanceTerms terms = new(RunoffM3: 0, FedS: 60, OutflowM3: 0.3);
        DriftOnset onset = new();
        for (int minute = -120; minute < 60; minute++)
        {
            if (minute == 0)
                onset.Begin(worstSurprise: 0, isFitTrusted: true);
            fit.Predict(terms, noiseM3: 0.003, durationS: 60);
            Innovation seen = fit.ObserveLevel(minute < 0 ? 0 : 0.6, noiseM3: 0.3, showsScale: false);
            onset.FollowLevel(terms, seen, areaM2: 100, durationS: 60);
        }

        Assert.Equal(0.36, onset.OffsetM, tolerance: 0.001);
        Assert.Equal(0.6, fit.StoredM3(terms), tolerance: 0.05);
    }

    [Fact]
    public void Ten_dry_years_leave_the_balance_finite_and_whole()
    {
        RunoffBalance balance = new(WaterRig.Basin.Tank, levelNoiseM: 0.01);
        Period period = Still(durationS: 3600, levelM: 0.01, outflowM3s: 0.005);
        for (int hour = 0; hour < 10 * 365 * 24; hour++)
        {
            period.OutflowM3s = Reading.Of(0.005 + (0.002 * Math.Sin(Math.Tau * hour / 24)));
            balance.Update(period, isLevelSound: true);
            Assert.False(balance.IsBroken);
        }

        StateArchive saved = new();
        balance.KeepTransient(saved);
        StateArchive loaded = StateArchive.Load(saved.ToBytes());
        Assert.Equal(1, default(BalanceState).Kept(loaded, "fit.estimate").Outflow);
        Assert.InRange(default(BalanceState).Kept(loaded, "fit.runoff").Runoff, 0.01, 0.4 * 0.4);
    }

    [Fact]
    public void A_widened_tolerance_fades_in_dry_weather_too()
    {
        MeterCheck meter = new(0, WaterRig.Basin.AllOutlets());
        double misfit = 0.3;
        StateArchive archive = new();
        archive.Keep("meter.misfit", ref misfit);
        meter.KeepDurable(StateArchive.Load(archive.ToBytes()));
        for (int hour = 0; hour < 180 * 24; hour++)
            meter.Update(Still(durationS: 3600, levelM: 0, outflowM3s: 0), isLevelSound: true, mayLearn: true);

        meter.KeepDurable(archive);
        StateArchive.Load(archive.ToBytes()).Keep("meter.misfit", ref misfit);
        Assert.Equal(0.3 / Math.E, misfit, tolerance: 0.001);
    }

    [Fact]
    public void One_odd_value_does_not_set_a_sensors_resolution_for_ever()
    {
        NoiseCheck noise = new(allowedM: 0.016);
        Period period = Still(durationS: 60, levelM: 1, outflowM3s: 0);
        noise.Update(1.000001, period, switchedM: 0);
        for (int minute = 0; minute < 7 * DayS / 60; minute++)
            noise.Update(1 + (minute % 2 * 0.01), period, switchedM: 0);
        Assert.Equal(0.01, noise.ResolutionM, tolerance: 1e-9);
    }

    [Fact]
    public void A_storm_must_fill_an_empty_off_line_tank()
    {
        // Half of the 20 L/s over the sewer's capacity fill 2.5 % of 400 m³ in 1000 s.
        Tank tank = WaterRig.OffLine.Tank with { Outlet = Outlet.Orifice(0.0001, 4) };
        StillnessCheck stillness = new(tank, new NoiseCheck(allowedM: 0.016), new RecentFlows());
        Period period = Still(durationS: 60, levelM: 0, outflowM3s: 0);
        period.RunoffM3s = 0.02;
        for (int minute = 0; minute <= 17; minute++)
        {
            Assert.False(stillness.IsFrozen);
            stillness.Update(0, period, isSoaked: true, isContradicted: false);
        }

        Assert.True(stillness.IsFrozen);
    }

    private static Period Still(double durationS, double levelM, double outflowM3s) =>
        new(outlets: 1)
        {
            DurationS = durationS,
            LevelM = Reading.Of(levelM),
            MeanLevelM = Reading.Of(levelM),
            StoredM3 = Reading.Of(0),
            OutflowM3s = Reading.Of(outflowM3s),
            RainMm = Reading.Of(0),
        };
}
