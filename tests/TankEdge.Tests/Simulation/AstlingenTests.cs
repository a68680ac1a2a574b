using static TankEdge.Tests.Support.Astlingen;

namespace TankEdge.Tests.Simulation;

/// <summary>Against EPA SWMM 5.2.4 on the benchmark's own model, and recorded rain.</summary>
public sealed class AstlingenTests
{
    [Theory]
    [InlineData(October2000, 9_206, 0.05)]
    [InlineData(October2005, 77_599, 0.05)]
    [InlineData(Spliced, 298_569, 0.03)]
    [InlineData(Respaced, 250_983, 0.03)]
    public async Task Fixed_throttles_spill_what_they_do_in_SWMM(string rain, double swmmM3, double tolerance)
    {
        ToolResult run = await SimulateAsync("static", rain);
        Assert.Equal(swmmM3, run["overflowM3"], swmmM3 * tolerance);
        Assert.InRange(run["waterBalanceError"], 0, 1e-6);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Constant_flow_spills_about_7_percent_less() =>
        Assert.Equal(-0.07, await ChangeAsync("constant-flow", Respaced), 0.005);

    [Fact]
    [Trait("Category", "Slow")]
    public async Task Equal_filling_spills_at_least_16_percent_less() =>
        Assert.InRange(await ChangeAsync("equal-filling", Respaced), -1, -0.16);

    [Fact]
    public async Task The_benchmarks_own_rules_do_what_they_do_in_SWMM()
    {
        ToolResult fixedRun = await SimulateAsync("static", Spliced);
        ToolResult ruled = await SimulateAsync(
            "network-rules",
            Spliced,
            "--rules",
            Repository.SharedData("astlingen/swmm/y2000-spliced_efd.inp")
        );
        double Change(string path) => (ruled[path] / fixedRun[path]) - 1;
        Assert.Equal(-0.123, Change("overflowM3"), 0.02);
        Assert.Equal(0.21, Change("locations.T1.overflowM3"), 0.05);
        Assert.Equal(-0.37, Change("locations.T6.overflowM3"), 0.05);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("constant-flow")]
    [InlineData("rules")]
    [InlineData("fuzzy")]
    [InlineData("local-predictive")]
    [InlineData("equal-filling", "--no-link")]
    [InlineData("predictive", "--no-link")]
    public async Task A_tank_that_is_alone_never_does_worse_than_fixed_throttles(string strategy, params string[] more)
    {
        foreach (string rain in (string[])[October2000, October2005, Spliced])
            Assert.InRange(await ChangeAsync(strategy, rain, more), -1, 0.01);
        Assert.InRange(await ChangeAsync(strategy, Respaced, more), -1, -0.06);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public async Task The_best_local_strategy_beats_constant_flow() =>
        Assert.InRange(
            await ChangeAsync("local-predictive", Respaced),
            -1,
            await ChangeAsync("constant-flow", Respaced) - 0.05
        );

    [Fact]
    public async Task The_control_is_as_good_on_a_sites_own_cycle_of_one_second()
    {
        double coarseM3 = (await SimulateAsync("equal-filling", October2000))["overflowM3"];
        Assert.Equal(
            coarseM3,
            (await SimulateAsync("equal-filling", October2000, "--cycle", "1"))["overflowM3"],
            coarseM3 * 0.01
        );
    }
}
