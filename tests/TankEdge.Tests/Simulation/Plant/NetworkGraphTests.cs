namespace TankEdge.Tests.Simulation.Plant;

/// <summary>
/// Networks that are no tree, for ten hours, in which a steady 100 L/s is 3,600 m³. Expected values are calculated by
/// hand.
/// </summary>
public sealed class NetworkGraphTests : IDisposable
{
    private const string Small = "depthM: 2, volumeM3: 100, outlet: {type: throttle, openFlowLps: 20}";
    private const string Sewage = "gauge: RG, areaHa: 0.001, dryFlowLps: 100";

    // Of 100 L/s the main tank passes 20, whatever the basin returns to it.
    private const string SideBasin = $$$"""
        tanks:
          main: {drainsTo: plant, overflowsTo: basin, {{{Small}}}}
          basin: {drainsTo: main, depthM: 4, volumeM3: 1000, outlet: {type: throttle, openFlowLps: 10}}
        catchments:
          town: {drainsTo: main, {{{Sewage}}}}
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData("catchments: {town: {people: 1000}}")]
    public async Task A_side_basin_fills_over_a_weir_and_spills_when_both_are_full(string pollutants)
    {
        ToolResult run = await RunAsync("simulate", SideBasin, pollutants, "--strategy", "static");
        Assert.Equal(0, run["locations.main.overflowM3"]);
        Assert.Equal(0, run["waterBalanceError"], 1e-9);
        if (pollutants == "")
            Assert.Equal(3600 - 720 - 1100, run["locations.basin.overflowM3"], 5.0);
    }

    [Fact]
    public async Task No_strategy_beats_the_bound_of_a_side_basin_and_none_is_far_from_it()
    {
        ToolResult run = await RunAsync("compare", SideBasin, "", "--strategies", "predictive,equal-filling");
        Assert.InRange(run["boundM3"], 1770, 1785);
        Assert.InRange(run["strategies.predictive.overflowM3"], run["boundM3"], 1800);
        Assert.InRange(run["strategies.equal-filling.overflowM3"], run["boundM3"], 1800);
    }

    [Theory]
    [InlineData("passOnLps: 30", 30, 70)]
    [InlineData("passOnPercent: 40", 40, 60)]
    [InlineData("passOnLps: 30, passOnPercent: 50", 65, 35)]
    public async Task A_split_shares_the_flow_by_its_threshold_and_its_percentage(string keys, int onLps, int asideLps)
    {
        ToolResult run = await RunAsync(
            "compare",
            $$$"""
            tanks:
              top: {drainsTo: fork, depthM: 1, volumeM3: 1, outlet: {type: throttle, openFlowLps: 200}}
              left: {drainsTo: plant, {{{Small}}}}
              right: {drainsTo: plant, {{{Small}}}}
            overflows:
              fork: {drainsTo: left, overflowsTo: right, {{{keys}}}}
            catchments:
              town: {drainsTo: top, {{{Sewage}}}}
            """,
            "",
            "--strategies",
            "static"
        );
        Assert.Equal((36 * (onLps - 20)) - 100, run["strategies.static.locations.left.overflowM3"], 3.0);
        Assert.Equal((36 * (asideLps - 20)) - 100, run["strategies.static.locations.right.overflowM3"], 3.0);
        Assert.Equal((36 * 60) - 200, run["boundM3"], 5.0);
    }

    [Fact]
    public async Task Predictive_holds_back_what_a_split_would_send_to_a_narrow_branch()
    {
        ToolResult run = await RunAsync(
            "compare",
            $$$"""
            tanks:
              top: {drainsTo: fork, depthM: 4, volumeM3: 4000, outlet: {type: throttle, openFlowLps: 200}}
            overflows:
              fork: {drainsTo: plant, overflowsTo: narrow, passOnPercent: 50}
              narrow: {drainsTo: plant, passOnLps: 30}
            catchments:
              town: {drainsTo: top, {{{Sewage}}}}
            """,
            "",
            "--strategies",
            "static,predictive"
        );
        Assert.Equal(36 * 20, run["strategies.static.overflowM3"], 25.0);
        Assert.InRange(run["strategies.predictive.overflowM3"], 0, 36);
    }

    [Fact]
    public async Task Predictive_leaves_the_plant_room_for_a_catchment_that_drains_straight_to_it()
    {
        ToolResult run = await RunAsync(
            "compare",
            $$$"""
            plantLimitLps: 150
            tanks:
              top: {drainsTo: plant, depthM: 4, volumeM3: 4000, outlet: {type: throttle, openFlowLps: 200}}
            catchments:
              hill: {drainsTo: top, {{{Sewage}}}}
              town: {drainsTo: plant, {{{Sewage}}}}
            """,
            "",
            "--strategies",
            "static,predictive"
        );
        Assert.Equal(36 * 50, run["strategies.static.overflowM3"], 40.0);
        Assert.InRange(run["strategies.predictive.overflowM3"], 0, 36);
    }

    // It rains 20 mm in two hours on a hectare so wide that next to nothing stands on it.
    [Theory]
    [InlineData(4, 120)]
    [InlineData(10, 0)]
    public async Task Unpaved_ground_sheds_what_it_cannot_soak_up(double mmPerHour, double runoffM3)
    {
        ToolResult run = await RunAsync(
            "simulate",
            $$$"""
            tanks:
              top: {drainsTo: plant, depthM: 1, volumeM3: 0.01, outlet: {type: throttle, openFlowLps: 0.001}}
            catchments:
              park: {drainsTo: top, gauge: RG, areaHa: 0.001, widthM: 1e6, perviousHa: 1,
                infiltrationMmPerHour: {{{mmPerHour}}}}
            """,
            "",
            "--strategy",
            "static"
        );
        Assert.Equal(runoffM3, run["overflowM3"], 0.5);
        Assert.Equal(0, run["waterBalanceError"], 1e-9);
    }

    [Theory]
    [InlineData("overflowsTo: basin", "overflowsTo: basn", "static", "Did you mean 'basin'?")]
    [InlineData("drainsTo: main, depthM", "drainsTo: main, overflowsTo: main, depthM", "static", "never spill")]
    [InlineData("overflowsTo: basin", "overflowsTo: basin, spillsTo: brook", "static", "Remove one of the two")]
    [InlineData("main:", "main:", "fuzzy-predictive", "fuzzy-predictive cannot plan for a network with overflowsTo")]
    public async Task What_cannot_be_is_refused(string text, string replacement, string strategy, string message)
    {
        string network = SideBasin.Replace(text, replacement, StringComparison.Ordinal);
        ToolResult run = await RunAsync("simulate", network, "", "--strategy", strategy);
        Assert.Equal(2, run.Status);
        Assert.Contains(message, run.Output + run.Errors, StringComparison.Ordinal);
    }

    private Task<ToolResult> RunAsync(string command, string network, string more, params string[] options)
    {
        folder.Write("town.network.yaml", $"kind: network\nversion: 1\nid: town\n{network}\n");
        return Tool.RunAsync([
            command,
            folder.Write("town.yaml", $"kind: scenario\nversion: 1\nnetwork: town.network.yaml\n{more}\n"),
            "--rain",
            folder.Write("rain.csv", "time,RG\n2024-06-03T00:00,10\n2024-06-03T01:00,10\n2024-06-03T02:00,0\n"),
            "--from",
            "2024-06-03T00:00",
            "--to",
            "2024-06-03T10:00",
            "--json",
            .. options,
        ]);
    }
}
