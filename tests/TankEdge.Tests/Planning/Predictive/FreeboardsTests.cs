using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;
using TankEdge.Planning.Predictive;

namespace TankEdge.Tests.Planning.Predictive;

public sealed class FreeboardsTests
{
    // It starts at 3 % of the tank and moves in steps of 1 %. A tank that stays below its plans teaches nothing.
    [Theory]
    [InlineData(100, 100)]
    [InlineData(-100, 30)]
    public void The_freeboard_comes_to_what_the_plans_miss_by(double missM3, double freeboardM3)
    {
        Tank tank = new(StorageCurve.Prismatic(1, 1000), Outlet.Throttle(0.1));
        Network network = new(
            "n",
            [
                new NetworkNode
                {
                    Id = "A",
                    DrainsTo = Network.Plant,
                    Tank = tank,
                },
            ],
            []
        );
        Outlook planned = new(network, Horizon.Receding(300, 1800));
        Array.Fill(planned.VolumeM3[0], 700);
        Freeboards freeboards = new(network);

        for (int step = 0; step < 2000; step++)
        {
            freeboards.Update(300, _ => 700 + missM3);
            freeboards.Note(planned);
        }

        Assert.Equal(freeboardM3, freeboards.M3At(0), 10.0);
    }
}
