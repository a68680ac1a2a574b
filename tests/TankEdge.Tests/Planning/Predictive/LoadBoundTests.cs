using TankEdge.Planning.Predictive;

namespace TankEdge.Tests.Planning.Predictive;

/// <summary>A tank of 20 m³ gets 10 m³ in each step: twice at 900 mg/L, and then clean water.</summary>
public sealed class LoadBoundTests
{
    private static readonly NodeLoads Tank = new(20, Mixes: true, [10, 10, 10, 10], [9000, 9000, 0, 0]);

    [Fact]
    public void A_full_tank_holds_at_least_its_last_inflow() =>
        Assert.Equal([900, 900, 450, 0], LoadBound.FloorsGM3(Tank));

    [Fact]
    public void A_weir_at_the_inlet_can_spill_the_clean_inflow_at_once() =>
        Assert.Equal([900, 900, 0, 0], LoadBound.FloorsGM3(Tank with { Mixes = false }));
}
