namespace TankEdge.Tests.Simulation;

/// <summary>A network unlike Astlingen: many small throttled tanks, hours of travel, and no room at the plant.</summary>
public sealed class HauteSureTests
{
    [Fact]
    public async Task Each_strategy_beats_equal_shares_and_predictive_beats_shares_by_area()
    {
        string rain = Repository.SharedData("astlingen/rain/event-2000-10-14.csv");
        ToolResult result = await Tool.RunAsync(
            "compare",
            "haute-sure",
            "--rain",
            rain,
            "--strategies",
            "equal-filling,predictive",
            "--json"
        );
        double OverflowM3(string strategy) => result[$"strategies.{strategy}.overflowM3"];
        Assert.InRange(OverflowM3("constant-flow"), result["boundM3"], OverflowM3("static"));
        Assert.InRange(OverflowM3("equal-filling"), result["boundM3"], OverflowM3("static"));
        Assert.InRange(OverflowM3("predictive"), result["boundM3"], OverflowM3("constant-flow"));
    }
}
