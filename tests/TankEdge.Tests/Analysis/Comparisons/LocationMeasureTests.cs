using TankEdge.Analysis.Comparisons;
using TankEdge.Simulation.Loop;

namespace TankEdge.Tests.Analysis.Comparisons;

public sealed class LocationMeasureTests
{
    [Fact]
    public void A_location_is_worse_by_each_figure_that_is_over_one_percent_higher()
    {
        LocationResult today = new(1000, 10, "river") { Spills = 5, SpillDays = 6 };
        LocationResult controlled = new(1009, 10.5, "river") { Spills = 6, SpillDays = 6 };
        Assert.Equal(
            ["spills", "overflowHours"],
            LocationMeasure.All.Where(measure => measure.IsWorse(controlled, today)).Select(measure => measure.Key)
        );
    }

    [Fact]
    public async Task Compare_marks_the_tank_below_those_that_send_more()
    {
        // At a constant flow the tanks above send their ceilings from the start, so the small tank gets more.
        using ScratchFolder folder = new();
        string[] arguments = ["compare", folder.Write("permits.yaml", PermitGround.Text), "--strategies", "static"];
        ToolResult json = await Tool.RunAsync([.. arguments, "--json"]);
        Assert.Equal("{}", json.Json.GetProperty("worseThanStatic").GetProperty("static").GetRawText());
        Assert.Contains(
            "overflowM3",
            json.Json.GetProperty("worseThanStatic").GetProperty("constant-flow").GetProperty("low").GetRawText(),
            StringComparison.Ordinal
        );
        Assert.Contains("constant-flow at low", (await Tool.RunAsync(arguments)).Output, StringComparison.Ordinal);
    }
}
