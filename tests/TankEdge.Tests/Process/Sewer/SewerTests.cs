using TankEdge.Process;
using TankEdge.Process.Sewer;
using TankEdge.Process.Stormwater;

namespace TankEdge.Tests.Process.Sewer;

public sealed class SewerTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(17)]
    public void Reservoirs_answer_a_step_with_the_Erlang_distribution(int count)
    {
        ReservoirChain chain = new(count, constantS: 360, stepS: 60);
        for (int step = 0; step < 240; step++)
        {
            double times = (step + 0.5) / 6;
            double term = 1;
            double waiting = 0;
            for (int order = 0; order < count; order++)
            {
                waiting = waiting + term;
                term = term * times / (order + 1);
            }
            Parcel flow = chain.Pass(Parcel.Of(1, ammoniumG: 20));
            Assert.Equal(1 - (waiting * Math.Exp(-times)), flow.VolumeM3, 0.003);
            Assert.Equal(20 * flow.VolumeM3, flow.AmmoniumG, 1e-9);
        }
    }

    [Fact]
    public void Dirt_is_washed_off_exponentially_and_builds_up_again()
    {
        // 25 kg on a hectare; 5 mm in a minute leave exp(-0.3 × 5) of it; five dry days close exp(-1) of the gap.
        StreetDirt dirt = new(areaHa: 1, 5, 0.2, 0.3);
        Assert.Equal(25_000 * (1 - Math.Exp(-1.5)), dirt.WashOff(runoffM3: 50, 60).ParticulateCodG, 5.0);
        dirt.WashOff(0, 5 * 86400);
        Assert.Equal(25_000 * (1 - ((1 - Math.Exp(-1.5)) / Math.E)), dirt.MassG, 5.0);
    }

    [Fact]
    public void Sediment_gathers_at_low_flow_and_leaves_within_minutes_at_high_flow()
    {
        // A quarter of 4,000 g a minute settles, toward 100 kg: 1 - 1/e of that after 100 minutes.
        FirstFlush sewer = new(sedimentMaxG: 100_000, flushFlowM3s: 1);
        for (int minute = 0; minute < 100; minute++)
            sewer.Pass(Parcel.Of(6, particulateCodG: 4000), 60);
        Assert.Equal(63_212, sewer.Sediment.ParticulateCodG, 1.0);
        Assert.Equal(63_212 * (1 - Math.Exp(-2500.0 / 1440)), sewer.Pass(Parcel.Of(600), 60).ParticulateCodG, 1.0);
    }

    [Fact]
    public void Dry_soil_leaks_what_the_influent_generator_has_it_leak()
    {
        // The season's factor is 1 in mid-May. 7,100 m³/d of groundwater then give 4,863 m³/d.
        Soil soil = new(120_000, 7100.0 / 86400, dayOfYear: 137);
        Assert.Equal(4863, soil.Step(0, 137, 86400), 10.0);
        Assert.InRange(soil.Step(rainMm: 20, 137, 86400), 5000, 4863 + 2400);
    }

    [Theory]
    [InlineData("2024-07-06", 0.92, 0.88)]
    [InlineData("2024-07-07", 0.88, 0.84)]
    [InlineData("2024-07-23", 0.75, 0.75)]
    [InlineData("2024-08-06", 0.88, 0.88)]
    [InlineData("2024-09-03", 1, 1)]
    public void A_days_sewage_follows_the_week_and_the_holidays(DateTime day, double flow, double load)
    {
        Parcel[] hours =
        [
            .. Enumerable
                .Range(0, 24)
                .Select(hour => SewageCalendar.Domestic(Parcel.Of(1, particulateCodG: 1), day.AddHours(hour))),
        ];
        Assert.Equal(flow, hours.Average(hour => hour.VolumeM3), 1e-12);
        Assert.Equal(load, hours.Average(hour => hour.CodG), 1e-12);
    }

    [Fact]
    public void A_stretched_daily_curve_keeps_its_mean_and_has_the_stated_deviation()
    {
        DateTime tuesday = new(2024, 9, 3, 0, 0, 0, DateTimeKind.Utc);
        double[] hoursM3 =
        [
            .. Enumerable
                .Range(0, 24)
                .Select(hour => SewageCalendar.Domestic(Parcel.Of(1), tuesday.AddHours(hour), swing: 0.5).VolumeM3),
        ];
        Assert.Equal(1, hoursM3.Average(), 1e-12);
        Assert.Equal(0.25, hoursM3.Average(volumeM3 => Math.Pow(volumeM3 - 1, 2)), 1e-12);
        Assert.True(hoursM3.Min() > 0);
    }

    [Fact]
    public void A_storm_tank_passes_its_throttles_flow_and_what_it_cannot_hold()
    {
        // The throttle passes 6 m³ a step. Of 56 m³, 50 stay; 80 more make 130, of which the tank holds 100.
        StormTank tank = new(new StormTankDesign(VolumeM3: 100, OutflowM3s: 0.1), stepS: 60);
        Assert.Equal(6, tank.Pass(Parcel.Of(56, ammoniumG: 560)).VolumeM3, 1e-9);
        Parcel leaving = tank.Pass(Parcel.Of(80));
        Assert.Equal(30, leaving.VolumeM3, 1e-9);
        Assert.Equal(500.0 * 30 / 130, leaving.AmmoniumG, 1e-9);
        Assert.Equal(6, tank.Pass(default).VolumeM3, 1e-9);
        Assert.Equal(94, tank.Held.VolumeM3, 1e-9);
    }

    [Theory]
    [InlineData(false, 0, 500)]
    [InlineData(true, 0, 0)]
    [InlineData(false, 50, 500)]
    [InlineData(true, 50, 0)]
    public void Only_a_pass_through_tank_spills_its_first_flush(bool isBypass, double pastM3, double spilledG)
    {
        // Full with 100 m³ that hold 1,000 g, it then takes 100 m³ of clean water.
        TankMixer tank = new(isBypass ? WeirPlace.Inlet : WeirPlace.Outlet);
        tank.Pass(Parcel.Of(100, ammoniumG: 1000), 0, 0, 0);
        (Parcel sent, Parcel spilled) = tank.Pass(Parcel.Of(100 + pastM3), pastM3, 0, spilledM3: 100);
        Assert.Equal((pastM3, 0, spilledG), (sent.VolumeM3, sent.AmmoniumG, spilled.AmmoniumG));
    }

    [Fact]
    public void Stormwater_works_take_out_sand_and_solids_the_better_the_lower_the_flow()
    {
        double atLowFlow = SolidsLeftShare(flowM3s: 0.3);
        double atHighFlow = SolidsLeftShare(flowM3s: 1);
        Assert.True(atLowFlow < atHighFlow && atHighFlow < 1, $"{atLowFlow} and {atHighFlow} are left.");
    }

    // On the way, nothing may be lost and the ammonium must pass.
    private static double SolidsLeftShare(double flowM3s)
    {
        StormwaterWorks works = new(new StormwaterDesign());
        Parcel feed = Parcel.Of(1, 40, 400, 8, 10) * (60 * flowM3s);
        Parcel start = works.Held;
        Parcel left = default;
        Parcel clarified = default;
        for (int minute = 0; minute < 5000; minute++)
        {
            (clarified, Parcel sludge) = works.Pass(feed, 60);
            left += clarified + sludge;
        }

        Content missing = (feed * 5000).Content + start.Content - left.Content - works.Held.Content;
        Assert.Equal(0, Math.Abs(missing.WaterM3) + Math.Abs(missing.CodG) + Math.Abs(missing.NitrogenG), 1e-3);
        Assert.Equal(8, clarified.AmmoniumG / clarified.VolumeM3, 0.01);

        // The study says only that most of the sand is caught.
        Assert.InRange(works.SandCaughtG / works.SandInG, 0.5, 1);
        return clarified.ParticulateCodG / clarified.VolumeM3 / 400;
    }
}
