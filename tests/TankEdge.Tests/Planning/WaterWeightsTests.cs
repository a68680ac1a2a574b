using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Tanks;
using TankEdge.Planning;
using TankEdge.Planning.EqualFilling;
using TankEdge.Planning.Predictive;
using TankEdge.Tests.Planning.EqualFilling;

namespace TankEdge.Tests.Planning;

public sealed class WaterWeightsTests
{
    // Two full tanks share 60 L/s. The creek weighs 2 without a reading, and the brook always 3.
    private static readonly Network Pair = new("pair", [Node("A", "creek"), Node("B", "brook")], [])
    {
        PlantLimitM3s = 0.06,
    };

    private static readonly PredictiveSettings Settings = new()
    {
        MoveCost = 0,
        WeightByWater = new Dictionary<string, double> { ["creek"] = 2, ["brook"] = 3 },
        CurveByWater = new Dictionary<string, WeightCurve>
        {
            ["creek"] = new("A", Input.RiverOxygen, [(4, 8), (8, 1)]),
        },
    };

    private readonly WaterWeights weights = new(Pair, Settings);

    // The rungs are 2 × 1.25ⁿ. The curve's 8, 4.5 and 1 lie at n = 6.2, 3.6 and -3.1.
    [Theory]
    [InlineData(0, 7.629)]
    [InlineData(6, 4.883)]
    [InlineData(12, 1.024)]
    public void The_first_reading_gives_the_nearest_rung(double oxygenMgL, double expected)
    {
        Assert.True(weights.Update(State(oxygenMgL)));
        Assert.Equal(expected, weights.Of("creek"), 3);
        Assert.Equal((3, 1), (weights.Of("brook"), weights.Of("river")));
    }

    [Fact]
    public void A_noisy_reading_between_two_rungs_changes_nothing()
    {
        weights.Update(State(6));
        Assert.DoesNotContain(
            true,
            Enumerable.Range(0, 500).Select(step => weights.Update(State(step % 2 == 0 ? 5.6 : 6.6)))
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Without_a_reading_the_weight_glides_to_the_fixed_one(bool isSilent)
    {
        NetworkState blind = isSilent ? State(null) with { Reports = [null, null] } : State(null);
        weights.Update(State(0));

        // After half an hour, 6.2 / e = 2.3 rungs are left.
        weights.Update(blind with { ElapsedS = 1800 });
        Assert.Equal(3.125, weights.Of("creek"), 9);
        weights.Update(blind with { ElapsedS = 3600 });
        Assert.Equal(2, weights.Of("creek"));
    }

    [Fact]
    public void The_planner_turns_the_spill_away_from_a_water_that_runs_short_of_oxygen_and_says_so()
    {
        using PredictivePlanner planner = new(Pair, Settings, new EqualFillingSettings());
        void Expect(double? oxygenMgL, double firstLps, string ending)
        {
            Trajectory? plan = null;
            for (int step = 0; step < 48; step++)
                plan = planner.Plan(State(oxygenMgL))[0];
            Assert.Equal(firstLps, plan!.SetPoints[0] * 1000, 1);
            Assert.EndsWith(ending, plan.Explanation, StringComparison.Ordinal);
        }

        Expect(9, 0, "A spill into creek now weighs 1.02.");
        Expect(3, 60, "A spill into creek now weighs 7.63.");
        Expect(null, 0, "A spill into creek now weighs 2, for want of a reading.");
    }

    private static NetworkNode Node(string id, string water) =>
        new()
        {
            Id = id,
            DrainsTo = Network.Plant,
            SpillsTo = water,
            Tank = new Tank(StorageCurve.Prismatic(1, 1000), Outlet.Throttle(0.1)),
        };

    private static NetworkState State(double? oxygenMgL)
    {
        TankReport full = EqualFillingPlannerTests.ReportOf("", 1) with { InflowM3s = Reading.Of(0.2) };
        Dictionary<Input, Reading> probes = new()
        {
            [Input.RiverOxygen] = oxygenMgL is { } good ? Reading.Of(good) : default,
        };
        return new NetworkState(DateTime.UnixEpoch, 300, [full with { Probes = probes }, full]) { ElapsedS = 300 };
    }
}
