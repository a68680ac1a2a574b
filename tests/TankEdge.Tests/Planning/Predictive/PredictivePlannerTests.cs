using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Core.Networks;
using TankEdge.Core.Runoff;
using TankEdge.Core.Tanks;
using TankEdge.Planning;
using TankEdge.Planning.EqualFilling;
using TankEdge.Planning.Predictive;
using TankEdge.Tests.Planning.EqualFilling;

namespace TankEdge.Tests.Planning.Predictive;

public sealed class PredictivePlannerTests
{
    private static readonly DateTime Noon = new(2024, 6, 1, 12, 0, 0, DateTimeKind.Utc);

    // 1 m deep, so the level is the filling. A throttle passes up to 100 L/s, and its ceiling is 20 L/s.
    private static readonly Tank Basin = new(StorageCurve.Prismatic(1, 1000), Outlet.Throttle(0.1))
    {
        StaticOpening = 0.2,
    };

    [Fact]
    public void The_plants_limit_goes_to_the_tank_that_would_spill_and_the_plan_says_so()
    {
        Trajectory?[] plans = Plan(Pair(plantLimitM3s: 0.06), [Report(1, inflowM3s: 0.2), Report(0.3)]);
        Assert.Equal([60, 0], FlowsLps(plans));
        Assert.Matches(
            @"^Predictive sends 60 L/s: the plant takes no more\. Expected overflow: \d+ m³ at A\.$",
            plans[0]?.Explanation
        );
    }

    [Theory]
    [InlineData("creek", 60, 0)]
    [InlineData("brook", 0, 60)]
    public void When_both_must_spill_the_more_sensitive_water_is_spared(
        string sensitive,
        double firstLps,
        double secondLps
    ) =>
        Assert.Equal(
            [firstLps, secondLps],
            FlowsLps(
                Plan(
                    Pair(0.06),
                    [Report(1, 0.2), Report(1, 0.2)],
                    new() { WeightByWater = new Dictionary<string, double> { [sensitive] = 3 } }
                )
            )
        );

    [Theory]
    [InlineData("silent", 40)]
    [InlineData("manual", 10)]
    [InlineData("safe", 30)]
    [InlineData("stuck", 15)]
    [InlineData("shadow", 40)]
    public void It_plans_around_a_tank_that_takes_no_plan(string state, double leftLps)
    {
        TankReport half = Report(0.9);
        TankReport? other = state switch
        {
            "manual" => half with { Mode = Mode.Manual, Opening = Reading.Of(0.5) },
            "safe" => half with { Mode = Mode.Safe, LevelM = default, Opening = Reading.Of(0.3) },
            "stuck" => half with { IsStuck = true, Opening = Reading.Of(0), OutflowM3s = Reading.Of(0.045) },
            "shadow" => half with { IsShadow = true, Opening = Reading.Of(1) },
            _ => null,
        };
        Assert.Equal([leftLps, null], FlowsLps(Plan(Pair(0.06), [Report(1, 0.2), other])));
    }

    [Theory]
    [InlineData(true, 0, 60)]
    [InlineData(false, 60, 0)]
    public void A_spill_that_cannot_be_avoided_goes_where_a_count_is_running(
        bool isAtA,
        double firstLps,
        double secondLps
    )
    {
        TankReport full = Report(1, 0.2);
        TankReport spilling = full with { Spills = new SpillTotals(IsSpilling: true, 1, 10, 1) };
        PredictiveSettings counting = new() { Objective = SpillObjective.Spills };

        Assert.Equal(
            [firstLps, secondLps],
            FlowsLps(Plan(Pair(0.06), isAtA ? [spilling, full] : [full, spilling], counting))
        );
    }

    [Fact]
    public void The_overflow_with_the_greater_weight_is_spared() =>
        Assert.Equal(
            [0, 60],
            FlowsLps(
                Plan(
                    Pair(0.06),
                    [Report(1, 0.2), Report(1, 0.2)],
                    new() { WeightByOverflow = new Dictionary<string, double> { ["B"] = 2 } }
                )
            )
        );

    [Theory]
    [InlineData(0.3, 5)]
    [InlineData(1, 25)]
    public void What_a_permit_demands_is_planned_first(double filling, double permittedLps)
    {
        Tank bound = Basin with
        {
            Permit = new Permit { FlowMinM3s = 0.005, PassForwardM3s = 0.025 },
        };
        Network pair = new("pair", [Node("A", Basin), Node("B", bound)], []) { PlantLimitM3s = 0.06 };
        PredictiveSettings settings = new() { WeightByOverflow = new Dictionary<string, double> { ["A"] = 2 } };

        Trajectory?[] plans = Plan(pair, [Report(1, 0.2), Report(filling, filling == 1 ? 0.2 : 0)], settings);

        Assert.Equal([60 - permittedLps, permittedLps], FlowsLps(plans));
    }

    [Fact]
    public void No_set_point_is_more_than_the_outlet_passes() =>
        Assert.Equal([100, 100], FlowsLps(Plan(Pair(1), [Report(0.01), Report(0.02)])));

    [Fact]
    public void A_pipe_limit_binds_and_is_named()
    {
        Network narrow = new("n", [Node("A", Basin) with { PipeLimitM3s = 0.07 }], []);
        Trajectory?[] plans = Plan(narrow, [Report(1, 0.2)]);
        Assert.Equal([70], FlowsLps(plans));
        Assert.Contains("its pipe carries no more", plans[0]?.Explanation, StringComparison.Ordinal);
    }

    [Fact]
    public void Pumps_hold_back_from_a_full_tank_below_them()
    {
        Tank pumped = new(Basin.Storage, Outlet.Pumps(0.1));
        Network chain = new(
            "n",
            [Node("A", pumped) with { DrainsTo = "B" }, Node("B", Basin with { Controlled = false })],
            []
        );
        Trajectory?[] plans = Plan(chain, [Report(0.4), Report(1, 0.2)]);
        Assert.Equal([0, null], FlowsLps(plans));
        Assert.Contains("B is full", plans[0]?.Explanation, StringComparison.Ordinal);
    }

    [Fact]
    public void Dry_weather_costs_no_solve()
    {
        using PredictivePlanner planner = new(Pair(1), new PredictiveSettings(), new EqualFillingSettings());
        Assert.All(planner.Plan(new NetworkState(Noon, 300, [Report(0.01), Report(0.02)])), plan =>
            Assert.StartsWith("Dry weather", plan?.Explanation, StringComparison.Ordinal)
        );
        Assert.Equal(0, planner.Solves);
    }

    [Theory]
    [InlineData(true, "ran out of time")]
    [InlineData(false, "found no optimum")]
    public void A_solver_that_fails_gives_way_to_equal_filling_and_says_why(bool isLate, string trouble)
    {
        using PredictivePlanner planner = new(
            Pair(0.06),
            new PredictiveSettings { IterationsPerRowMax = isLate ? 50 : 0 },
            new EqualFillingSettings()
        );
        NetworkState state = new(Noon, 300, [Report(1), Report(0.9)]);
        Assert.All(planner.Plan(state with { Deadline = new CancellationToken(isLate) }), plan =>
            Assert.StartsWith("Equal filling", plan?.Explanation, StringComparison.Ordinal)
        );
        Assert.Contains(trouble, planner.Trouble, StringComparison.Ordinal);
        planner.Plan(state);
        Assert.Equal(isLate, planner.Trouble is null);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(3601, false)]
    public void A_forecast_is_used_until_it_is_stale(double ageS, bool isUsed)
    {
        // 20 mm on 10 ha are twice what the tank holds.
        Catchment town = new()
        {
            Id = "town",
            DrainsTo = "A",
            Gauge = "G",
            Surface = new RunoffSurface(100_000, 600, 0.01, 0.01),
        };
        RainForecast forecast = new(
            Noon.AddSeconds(-ageS),
            new RainSeries(
                ["G"],
                TimeSpan.FromMinutes(30),
                [Noon.AddMinutes(30)],
                [
                    [20.0],
                ]
            )
        );
        using PredictivePlanner planner = new(
            new Network("n", [Node("A", Basin)], [town]),
            new PredictiveSettings(),
            new EqualFillingSettings()
        );
        Assert.Equal(
            isUsed,
            planner
                .Plan(new NetworkState(Noon, 300, [Report(0.1)]) { Forecast = forecast })[0]
                ?.Explanation.Contains("m³ at A", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_bound_of_one_tank_is_what_neither_fits_nor_leaves()
    {
        // 500 L/s for an hour, 60 L/s to the plant and 1,000 m³ of room: 1,800 - 216 - 1,000.
        Network single = new("n", [Node("A", Basin)], []) { PlantLimitM3s = 0.06 };
        double[][] inflowsM3 =
        [
            .. Enumerable.Range(0, 600).Select(step => new[] { step is >= 280 and < 292 ? 150.0 : 0, 0 }),
        ];
        Assert.Equal(584, new ForesightBound(single, [1000]).LeastOverflowM3(inflowsM3, _ => { }), 0.01);
    }

    private static NetworkNode Node(string id, Tank tank) =>
        new()
        {
            Id = id,
            DrainsTo = Network.Plant,
            Tank = tank,
            SpillsTo = id == "A" ? "creek" : "brook",
        };

    private static Network Pair(double plantLimitM3s) =>
        new("pair", [Node("A", Basin), Node("B", Basin)], []) { PlantLimitM3s = plantLimitM3s };

    private static TankReport Report(double filling, double inflowM3s = 0) =>
        EqualFillingPlannerTests.ReportOf("", filling) with
        {
            InflowM3s = Reading.Of(inflowM3s),
        };

    private static Trajectory?[] Plan(Network network, TankReport?[] reports, PredictiveSettings? settings = null)
    {
        using PredictivePlanner planner = new(
            network,
            (settings ?? new PredictiveSettings()) with
            {
                MoveCost = 0,
            },
            new EqualFillingSettings()
        );
        Trajectory?[] plans = [.. planner.Plan(new NetworkState(Noon, 300, reports) { ElapsedS = 1 })];
        Assert.Null(planner.Trouble);
        return plans;
    }

    private static IEnumerable<double?> FlowsLps(Trajectory?[] plans) =>
        plans.Select(plan => plan is null ? (double?)null : Math.Round(plan.SetPoints[0] * 1000, 1));
}
