using TankEdge.Planning.FuzzyPredictive;
using TankEdge.Process;

namespace TankEdge.Tests.Planning.FuzzyPredictive;

public sealed class RolloutTests
{
    [Theory]
    [InlineData(100, 2000)]
    [InlineData(0, 735.76)]
    public void A_storm_of_the_tanks_size_spills_half_the_load_if_it_fills_the_room(double heldM3, double codG)
    {
        // An empty tank fills with the chance 1 / e.
        Parcel spilled = Rollout.SpilledBy(Parcel.Of(100, solubleCodG: 4000), Parcel.Of(heldM3), capacityM3: 100);
        Assert.Equal(codG, spilled.CodG, 0.01);
    }
}
