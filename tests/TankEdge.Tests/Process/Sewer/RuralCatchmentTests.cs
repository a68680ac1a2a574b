using TankEdge.Core.Runoff;
using TankEdge.Core.Tanks;
using TankEdge.Process;
using TankEdge.Process.Plant;
using TankEdge.Process.Sewer;
using TankEdge.Simulation.Plant;

namespace TankEdge.Tests.Process.Sewer;

/// <summary>The parts that Haute-Sûre needs, against hand calculations.</summary>
public sealed class RuralCatchmentTests
{
    private static readonly LossDesign Thesis = new(WettingMm: 0.7, DepressionMm: 1.8, StartShare: 0.25, Spread: 0);

    [Theory]
    [InlineData(0.5, 1, 0)]
    [InlineData(3.1, 1, 1.262183)] // 2.4 − 1.8 (1 − 1/e)
    [InlineData(3.1, 50, 1.262183)]
    [InlineData(100, 7, 97.5)]
    public void Losses_take_the_wetting_and_then_fill_the_puddles_at_any_step(
        double rainMm,
        int steps,
        double expectedMm
    )
    {
        RunoffLosses losses = new(Thesis, () => 0.5);
        Assert.Equal(expectedMm, Enumerable.Range(0, steps).Sum(_ => losses.NetRainMm(rainMm / steps, 60)), 1e-6);
    }

    [Fact]
    public void The_ground_dries_and_each_event_draws_its_own_factor()
    {
        Queue<double> draws = new([1, 0]);
        RunoffLosses losses = new(Thesis with { Spread = 0.4 }, draws.Dequeue);
        Assert.Equal(97.5 * 1.4, losses.NetRainMm(100, 60), 1e-6);
        Assert.Equal(1.4, losses.NetRainMm(1, 60), 1e-6);
        losses.NetRainMm(0, 86400);
        Assert.Equal(97.5 * 0.6, losses.NetRainMm(100, 60), 1e-6);
    }

    [Fact]
    public void A_dispersing_pipe_keeps_the_water_and_the_mean_travel_time()
    {
        DelayLine<double> pipe = new(travelS: 6000, stepS: 30, dispersion: 0.15);
        (int Step, double Share)[] arrivals =
        [
            .. Enumerable.Range(0, 1500).Select(step => pipe.Pass(step == 0 ? 1 : 0)).Index(),
        ];
        double meanS = arrivals.Sum(arrival => 30 * arrival.Step * arrival.Share);
        Assert.Equal(1, arrivals.Sum(arrival => arrival.Share), 1e-12);
        Assert.Equal(6000, meanS, 1e-6);
        Assert.Equal(
            900,
            Math.Sqrt(arrivals.Sum(arrival => Math.Pow((30 * arrival.Step) - meanS, 2) * arrival.Share)),
            25.0
        );
    }

    [Fact]
    public void A_wide_throttle_on_a_small_tank_settles_at_the_level_that_passes_the_inflow()
    {
        Tank inlet = HauteSure.Read("haute-sure-capacity", "static").Network.Nodes[^1].Tank!;
        double volumeM3 = 0;
        for (int step = 0; step < 20; step++)
            volumeM3 = inlet.Step(volumeM3, inflowM3s: 0.1, opening: 1, stepS: 30).VolumeM3;
        Assert.Equal(0.1, inlet.Outlet.CapacityM3sAt(inlet.Storage.LevelMAt(volumeM3)), 1e-9);
    }

    [Fact]
    public void Wash_off_grows_with_the_power_of_the_runoff()
    {
        // 3 mm/h for a minute on 8 kg/ha: 1 − exp(−0.01 × 3^4.5 / 60) of it.
        Parcel runoff = new StreetDirt(1, 1.2, 0.15, 0.01, exponent: 4.5).WashOff(runoffM3: 0.5, stepS: 60);
        Assert.Equal(184.9, runoff.ParticulateCodG, 0.1);
    }

    [Theory]
    [InlineData(1, 15, 0)]
    [InlineData(5, 24, 0.5)]
    [InlineData(8, 1, 1)]
    public void Tourists_come_in_summer(int month, int day, double share) =>
        Assert.Equal(share, SewageCalendar.Season(new DateTime(2024, month, day)));

    [Fact]
    public void Each_gauge_has_its_own_rain_of_the_same_mean()
    {
        DateTime start = new(2024, 1, 1);
        RainSeries rain = HauteSure
            .Read("haute-sure", "static")
            .RainGenerator!.Make(["a", "b"], start, start.AddDays(3650), seed: 1);
        double[] totalsMm = new double[2];
        rain.TotalsMmBefore(start.AddDays(3650), totalsMm);

        // Wet for 0.0075 / 0.1075 of the time, at 0.6 × 2 mm/h.
        Assert.All(totalsMm, total => Assert.Equal(7334, total, 500.0));
        Assert.NotEqual(totalsMm[0], totalsMm[1], 1.0);
    }

    [Fact]
    public void A_ditch_is_aerated_in_turns_in_dry_weather_and_steadily_in_wet()
    {
        TreatmentPlant ditch = new(HauteSure.Read("haute-sure", "static").System!.Plant!);
        double[] sewage = new double[Asm1.Count];
        Fractionation.Split(SewageCalendar.PersonDay, sewage);
        ditch.Settle(1500, sewage);
        double[] Oxygen(double m3PerDay) =>
            [
                .. Enumerable
                    .Range(0, 240)
                    .Select(_ =>
                    {
                        ditch.Step(m3PerDay, sewage, 1.0 / 1440);
                        return ditch.LastReactor[Asm1.Oxygen];
                    }),
            ];
        double[] dry = Oxygen(1500);
        Assert.InRange(dry.Count(oxygen => oxygen is > 1 and < 2), 80, 130);
        Assert.InRange(dry.Min(), 0, 0.1);
        Assert.InRange(ditch.Effluent[Asm1.Nitrate] + ditch.Effluent[Asm1.Ammonium], 0, 15);
        Assert.All(Oxygen(4500)[60..], oxygen => Assert.Equal(0.7, oxygen, 0.05));
    }
}
