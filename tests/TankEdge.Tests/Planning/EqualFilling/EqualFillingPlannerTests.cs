using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;
using TankEdge.Planning;
using TankEdge.Planning.EqualFilling;

namespace TankEdge.Tests.Planning.EqualFilling;

public sealed class EqualFillingPlannerTests
{
    // 1 m deep, so the level is the filling; the ceiling is 20 L/s.
    private static readonly Tank Basin = new(StorageCurve.Prismatic(1, 100), Outlet.Throttle(0.2))
    {
        StaticOpening = 0.1,
    };

    private static readonly Network Fork = new(
        "fork",
        [Node("A", "C", Basin), Node("B", "C", Basin), Node("C", Network.Plant, Basin with { Controlled = false })],
        []
    );

    [Fact]
    public void The_fuller_tank_sends_more_and_both_use_the_room_downstream() =>
        // 20 × (1 ± 6 × 0.1 + 5 × (0.9 - 0.7))
        Assert.Equal([52, 28, null], FlowsLps(Fork, 0.6, 0.4, 0.7));

    [Fact]
    public void A_full_tank_downstream_holds_the_others_back() =>
        Assert.Equal([10, 10, null], FlowsLps(Fork, 0.5, 0.5, 1));

    [Fact]
    public void With_the_tank_downstream_silent_the_group_keeps_to_the_sum_of_its_ceilings() =>
        Assert.Equal([40, 0, null], FlowsLps(Fork, 0.9, 0.1, null));

    [Fact]
    public void A_small_tank_far_downstream_offers_no_room()
    {
        // 40 L/s for an hour are 144 m³ on their way to a tank of 100.
        Network far = new("far", Fork.Nodes.Select(node => node with { TravelS = 3600 }), []);
        Assert.Equal([32, 8, null], FlowsLps(far, 0.6, 0.4, 0));
    }

    [Fact]
    public void Tanks_that_drain_to_the_plant_share_what_a_silent_one_leaves_of_its_limit()
    {
        Network star = new("star", ((string[])["A", "B", "C"]).Select(id => Node(id, Network.Plant, Basin)), [])
        {
            PlantLimitM3s = 0.1,
        };
        Assert.Equal([52, 28, null], FlowsLps(star, 0.6, 0.4, null));
    }

    internal static TankReport ReportOf(string id, double levelM) =>
        new()
        {
            TankId = id,
            Boot = 1,
            Number = 1,
            Utc = default,
            Mode = Mode.Autonomous,
            Reason = "",
            LevelM = Reading.Of(levelM),
        };

    private static NetworkNode Node(string id, string drainsTo, Tank tank) =>
        new()
        {
            Id = id,
            DrainsTo = drainsTo,
            Tank = tank,
        };

    private static IEnumerable<double?> FlowsLps(Network network, params double?[] levelsM) =>
        new EqualFillingPlanner(network, new EqualFillingSettings())
            .Plan(
                new NetworkState(
                    default,
                    300,
                    [.. levelsM.Select(level => level is { } known ? ReportOf("", known) : null)]
                )
            )
            .Select(trajectory => trajectory is null ? (double?)null : Math.Round(trajectory.SetPoints[0] * 1000, 3));
}
