using CsCheck;
using TankEdge.Core.Tanks;

namespace TankEdge.Tests.Core.Tanks;

public sealed class TankTests
{
    private static readonly Tank Basin = new(StorageCurve.Prismatic(4, 400), Outlet.Orifice(0.1, 4));

    [Theory]
    [InlineData(0.5, 25)]
    [InlineData(2, 250)]
    [InlineData(4, 650)]
    public void A_curve_is_linear_between_its_points_and_beyond_them(double levelM, double volumeM3)
    {
        StorageCurve curve = new([(1, 50), (3, 450)]);
        Assert.Equal(volumeM3, curve.VolumeM3At(levelM), 9);
        Assert.Equal(levelM, curve.LevelMAt(volumeM3), 9);
    }

    [Theory]
    [InlineData(2, 40)]
    [InlineData(0.5, 100)]
    [InlineData(double.NaN, 100)]
    public void A_curve_that_does_not_rise_cannot_be_built(double levelM, double volumeM3) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => new StorageCurve([(1, 50), (levelM, volumeM3)]));

    [Fact]
    public void An_orifice_passes_half_its_flow_at_a_quarter_of_the_head()
    {
        Assert.Equal(0.05, Basin.Outlet.CapacityM3sAt(1), 12);
        Assert.Equal(0.4, Basin.Outlet.OpeningFor(0.02, 1), 12);
        Assert.Equal(1, Basin.Outlet.OpeningFor(0.06, 1));
    }

    [Fact]
    public void Throttles_and_pumps_pass_the_same_at_any_head()
    {
        Assert.Equal((0.03, 0.03), (Outlet.Throttle(0.03).CapacityM3sAt(0.2), Outlet.Throttle(0.03).CapacityM3sAt(4)));
        Assert.Equal((0, 0.08), (Outlet.Pumps(0.08).CapacityM3sAt(0), Outlet.Pumps(0.08).CapacityM3sAt(3)));
    }

    [Fact]
    public void A_tank_drains_by_Torricellis_law()
    {
        // It empties in 2 × 400 / 0.1 = 8,000 s, and holds (1 - t / 8,000)² of its volume on the way.
        double volumeM3 = 400;
        for (int step = 0; step < 100; step++)
            volumeM3 = Basin.Step(volumeM3, 0, 1, 40).VolumeM3;
        Assert.Equal(100, volumeM3, 0.01);
    }

    [Fact]
    public void Without_a_weir_a_full_tank_spills_what_its_outlet_cannot_pass() =>
        Assert.Equal(new TankStep(400, 3, 27), Basin.Step(400, 0.5, 0.5, 60));

    [Fact]
    public void Over_a_weir_the_level_settles_at_Polenis_head()
    {
        // 1.84 × 5 m × 0.25^1.5 = 1.15 m³/s.
        Tank tank = Basin with { Weir = new Weir(5) };
        double volumeM3 = 400;
        for (int step = 0; step < 30; step++)
            volumeM3 = tank.Step(volumeM3, 1.15, 0, 60).VolumeM3;
        Assert.Equal(4.25, tank.Storage.LevelMAt(volumeM3), 6);
    }

    [Fact]
    public void Every_step_keeps_its_water() =>
        Gen.Select(Gen.Double[0, 450], Gen.Double[0, 20], Gen.Double[0, 1], Gen.Double[0.1, 300], Gen.Bool)
            .SampleSeeded(sample =>
            {
                (double volumeM3, double inflowM3s, double opening, double stepS, bool hasWeir) = sample;
                TankStep step = (Basin with { Weir = hasWeir ? new Weir(5) : null }).Step(
                    volumeM3,
                    inflowM3s,
                    opening,
                    stepS
                );
                Assert.Equal(volumeM3 + (inflowM3s * stepS), step.VolumeM3 + step.OutflowM3 + step.OverflowM3, 1e-9);
                Assert.True(step is { VolumeM3: >= 0, OutflowM3: >= 0, OverflowM3: >= 0 });
            });
}
