using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Simulation;

/// <summary>The scenario in which a creek's weight follows its flow.</summary>
public sealed class RiverControlTests : IDisposable
{
    private const string Following = "weight: 3, measuredAt: T1, byFlowLps: [[100, 10], [400, 1]]";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task At_low_flow_the_creek_is_spared()
    {
        ToolResult equal = await StormAsync("weight: 1", month: 8);
        ToolResult following = await StormAsync(Following, month: 8);
        double Gain(string extreme) =>
            following[$"quality.river.{extreme}.mgL"] - equal[$"quality.river.{extreme}.mgL"];
        Assert.InRange(Gain("oxygenMin"), 0.1, 10);
        Assert.InRange(Gain("ammoniumPeak"), -10, -0.1);
        Assert.InRange(following["quality.balanceErrors.water"], 0, 1e-9);
        Assert.InRange(following["quality.balanceErrors.nitrogen"], 0, 1e-9);
    }

    [Fact]
    public async Task At_high_flow_no_overflow_is_spent_on_sparing_it()
    {
        async Task<double> OverflowM3Async(string creek) => (await StormAsync(creek, month: 2))["overflowM3"];
        double followingM3 = await OverflowM3Async(Following);
        Assert.Equal(1, followingM3 / await OverflowM3Async("weight: 1"), 0.01);
        Assert.InRange(await OverflowM3Async("weight: 10") / followingM3, 1.01, 2);
    }

    [Theory]
    [InlineData("byFlowLps: [[1, 2], [2, 1]]", "'measuredAt' is missing")]
    [InlineData("measuredAt: T1", "byOxygenMgL")]
    [InlineData("measuredAt: T1, byFlowLps: [[1, 2], [2, 1]], byOxygenMgL: [[1, 2], [2, 1]]", "byOxygenMgL")]
    [InlineData("measuredAt: CSO7, byFlowLps: [[1, 2], [2, 1]]", "There is no tank 'CSO7'")]
    [InlineData("measuredAt: T1, byFlowLps: []", "2 to 50 points")]
    [InlineData("measuredAt: T1, byFlowLps: [1, 2]", "list of pairs")]
    [InlineData("measuredAt: T1, byFlowLps: [[1, 2], [1, 1]]", "do not rise")]
    [InlineData("measuredAt: T1, byFlowLps: [[1, 2], [2, 0]]", "weight is out of range")]
    [InlineData("measuredAt: T1, byFlowLps: [[1, 2], [.nan, 1]]", "not a finite number")]
    [InlineData("measuredAt: T1, byOxygenMgL: [[40, 2], [90, 1]]", "above 30")]
    public void A_faulty_curve_is_refused_once(string keys, string expected)
    {
        InputException refused = Assert.Throws<InputException>(() =>
            ScenarioFile.Read(SourceFile.FromText("s.yaml", With($"weight: 3, {keys}")), new ProblemList())
        );
        Assert.Single(refused.Problems);
        Assert.Contains(expected, refused.Message, StringComparison.Ordinal);
    }

    private static string With(string creek) =>
        ScenarioFile.Find("astlingen-river").Text.Replace(Following, creek, StringComparison.Ordinal);

    // 12 mm in four hours, everywhere.
    private Task<ToolResult> StormAsync(string creek, int month)
    {
        DateTime start = new(2024, month, 1, 12, 0, 0, DateTimeKind.Utc);
        string rain =
            "time,RG1,RG2,RG3,RG4\n"
            + string.Concat(
                Enumerable.Range(0, 48).Select(step => $"{start.AddMinutes(5 * step):s},0.25,0.25,0.25,0.25\n")
            );
        return Tool.RunAsync(
            "simulate",
            folder.Write("s.yaml", With(creek)),
            "--rain",
            folder.Write("rain.csv", rain),
            "--json"
        );
    }
}
