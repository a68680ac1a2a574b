using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.Files;

namespace TankEdge.Tests.Edge.Sites;

public sealed class PermitChecksTests
{
    [Theory]
    [InlineData("passForwardLps: 50", "interlocks: {outflowMaxLps: 15}", "At most 15 L/s may leave")]
    [InlineData("flowMinLps: 20", "interlocks: {openingMax: 0.1}", "At most 10 L/s may leave")]
    [InlineData("passForwardLps: 50", "", "stopped, 30 L/s leave")]
    [InlineData("passForwardLps: 25", "valve: {safeOpening: 0.2}", "stopped, 20 L/s leave")]
    // 95 % of 360 m³, at 10 L/s.
    [InlineData("emptyWithinHours: 9", "interlocks: {outflowMaxLps: 10}", "needs 9.5 hours")]
    [InlineData("emptyWithinHours: 9", "interlocks: {openingMax: 0}", "never empties")]
    public void Settings_that_stand_in_the_way_of_the_permit_are_warned_of(string permit, string keys, string cause) =>
        Assert.Contains(cause, Assert.Single(WarningsOf(permit, keys)).Cause, StringComparison.Ordinal);

    [Fact]
    public void Settings_that_just_keep_it_are_not() =>
        Assert.Empty(WarningsOf("passForwardLps: 50", "interlocks: {outflowMaxLps: 50}\nvalve: {safeOpening: 0.5}"));

    private static IReadOnlyList<Problem> WarningsOf(string permit, string keys)
    {
        string text = $$"""
            kind: site
            version: 1
            id: T
            tank:
              depthM: 4
              volumeM3: 360
              outlet: {type: throttle, openFlowLps: 100}
              staticOpening: 0.3
              permit: { {{permit}} }
            devices:
              plc: {modbus: "tcp://127.0.0.1:5020", unit: 1}
            inputs:
              level: {device: plc, holding: 0, type: float32}
            outputs:
              valve: {device: plc, holding: 20, rawAtFull: 10000}
            {{keys}}
            """;
        ProblemList problems = new();
        SiteFile.Read(SourceFile.FromText("site.yaml", text), problems);
        return [.. problems.All.Where(problem => problem.Cause.Contains("permit", StringComparison.Ordinal))];
    }
}
