using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;
using TankEdge.Planning;
using TankEdge.Planning.EqualFilling;
using TankEdge.Planning.FuzzyPredictive;
using TankEdge.Tests.Planning.EqualFilling;

namespace TankEdge.Tests.Planning;

public sealed class TankStatusTests
{
    [Theory]
    [InlineData(false, 0.5, 0.015)]
    [InlineData(false, 0.99, 0.03)]
    [InlineData(true, 0.5, 0.015)]
    [InlineData(true, 0.99, 0.03)]
    public void No_plan_is_under_the_permit_even_above_a_full_tank(bool isFuzzy, double filling, double leastM3s)
    {
        Tank basin = new(StorageCurve.Prismatic(1, 1000), Outlet.Throttle(0.2)) { StaticOpening = 0.1 };
        Permit permit = new() { PassForwardM3s = 0.03, FlowMinM3s = 0.015 };
        Network chain = new(
            "chain",
            [
                new()
                {
                    Id = "A",
                    DrainsTo = "B",
                    Tank = basin with { Permit = permit },
                },
                new()
                {
                    Id = "B",
                    DrainsTo = Network.Plant,
                    Tank = basin with { Controlled = false, StaticOpening = 0.01 },
                },
            ],
            []
        );
        INetworkPlanner planner = isFuzzy
            ? new FuzzyPredictivePlanner(chain, new(), new())
            : new EqualFillingPlanner(chain, new());
        NetworkState state = new(
            default,
            300,
            [EqualFillingPlannerTests.ReportOf("A", filling), EqualFillingPlannerTests.ReportOf("B", 1)]
        );
        Assert.All(planner.Plan(state)[0]!.SetPoints, flowM3s => Assert.InRange(flowM3s, leastM3s, 0.2));
    }
}
