using TankEdge.Core.Networks;
using TankEdge.Planning.Observers;
using TankEdge.Process;

namespace TankEdge.Tests.Planning.Observers;

/// <summary>A hectare with 10 kg of dirt at most, of which half lies there at first: 1 kg of each kind.</summary>
public sealed class WashOffSensorTests
{
    private readonly WashOffSensor sensor = new OriginTracker(
        new Network("one", [new NetworkNode { Id = "weir", DrainsTo = Network.Plant }], []),
        [1e4],
        new SewageSettings { Dry = Parcel.Of(1, solubleCodG: 800, ammoniumG: 40) },
        new WashOffSettings()
    ).Sensors[0];

    [Fact]
    public void An_hour_of_five_millimetres_carries_sewage_runoff_and_dirt()
    {
        // The kinds leave at 1, 4, 1/4, 16 and 1 in an hour: 0.632 + 0.982 + 0.221 + 1 + 0.632 kg.
        Parcel hour = sensor.Follow(3600, new LocalInflow(53.6 / 3600, 0.001, null, IsDryWeather: false)) * 3600;
        Assert.Equal((3.6 * 800) + (50 * 20) + 3467, hour.CodG, 1.0);
        Assert.Equal((3.6 * 40) + 50, hour.AmmoniumG, 1e-6);
    }

    [Fact]
    public void A_forecast_uses_up_dirt_but_leaves_it_on_the_ground()
    {
        Parcel[] hours = sensor.Expect([50, 50], [3600, 3600]);
        Assert.Equal(1000 + 3467, hours[0].CodG, 1.0);
        Assert.InRange(hours[1].CodG, 1000, 2000);
        Assert.Equal(hours[0].CodG, sensor.Expect([50], [3600])[0].CodG);
    }

    [Fact]
    public void A_dry_flow_twice_the_stated_one_is_learnt_as_sewage()
    {
        for (int day = 0; day < 30; day++)
            sensor.Follow(86400, new LocalInflow(0.002, 0.001, null, IsDryWeather: true));
        Assert.Equal(7.2 * 40, sensor.Expect([7.2], [3600])[0].AmmoniumG, 0.01);
    }
}
