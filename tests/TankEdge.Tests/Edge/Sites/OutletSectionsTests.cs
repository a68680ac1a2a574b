using TankEdge.Control;
using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.Files;

namespace TankEdge.Tests.Edge.Sites;

public sealed class OutletSectionsTests
{
    private const string Valve = "      valve: {device: plc, holding: 0, rawAtFull: 10000}";

    [Fact]
    public void The_tank_is_the_sum_of_its_outlets()
    {
        ControlSettings site = TwoOutlets.Site().Control;
        Assert.Equal(0.09, site.Tank.Outlet.CapacityM3sAt(2), 1e-12);
        Assert.Equal(0.03 + 0.05, site.Tank.AutonomousCeilingM3s, 1e-12);
        Assert.Equal(8.0 / 9, site.Tank.StaticOpening, 1e-12);
        Assert.Equal(
            ["heartbeat", "throttle.valve", "emptying.pump1Run", "emptying.pump2Run"],
            site.Outputs.Select(output => $"{output.Point}")
        );
    }

    [Theory]
    [InlineData("  weir:", "  outlet: {openFlowLps: 5}\n  weir:", "also has 'outlets'")]
    [InlineData("  weir:", "  staticOpening: 0.5\n  weir:", "several outlets")]
    [InlineData("id: emptying", "id: THROTTLE", "is taken")]
    [InlineData("id: emptying", "id: emptying.pumps", "cannot be an outlet's id")]
    [InlineData("    - {id: emptying", "    # {id: emptying", "2 to 8 outlets")]
    [InlineData("devices:", "interlocks: {outflowMaxLps: 50}\ndevices:", "several outlets")]
    [InlineData("  throttle:\n", "  throtle:\n", "Unknown key 'throtle'")]
    [InlineData(Valve, "", "There is no 'valve', which throttle needs")]
    [InlineData(
        "  heartbeat:",
        "  valve: {device: plc, holding: 9, rawAtFull: 9}\n  heartbeat:",
        "belongs to one outlet"
    )]
    [InlineData("      valvePosition:", "      level:", "belongs to the whole tank")]
    [InlineData(
        "pump2Run: {device: plc, coil: 1}",
        "pump2Run: {device: plc, coil: 2}",
        "overlaps the output 'heartbeat'"
    )]
    [InlineData("{highLevelM: 3.6}", "{outflowMaxLps: 10}", "less than one pump's 25")]
    [InlineData("id: emptying", "id: points", "is taken")]
    [InlineData("  door:", "  GAS:", "is taken")]
    [InlineData("  door:", "  front.door:", "has no dot")]
    [InlineData("    unit: A\n", "", "what kind of point")]
    [InlineData("contact: true", "contact: true\n    unit: V", "A contact has no unit")]
    [InlineData("priority: low", "above: 1", "no meaning for a contact")]
    [InlineData("above: 18, deadBand: 1", "deadBand: 1", "has no limit")]
    [InlineData("above: 18", "above: 18, below: 20", "would always stand")]
    [InlineData("above: 18", "above: 18, below: 17", "could never end")]
    [InlineData("title: Motor current", "title: \"Motor\\ncurrent\"", "one line")]
    public void A_fault_is_named(string shipped, string changed, string cause) =>
        Assert.Contains(Assert.Throws<InputException>(() => TwoOutlets.Site(shipped, changed)).Problems, problem =>
            problem.Cause.Contains(cause, StringComparison.Ordinal)
        );

    [Fact]
    public void More_points_than_the_limit_are_refused_once()
    {
        IEnumerable<string> more = Enumerable
            .Range(0, 40)
            .Select(number => $"  p{number}: {{unit: V, device: plc, input: {number + 20}}}\n");
        InputException refused = Assert.Throws<InputException>(() =>
            TwoOutlets.Site("\npoints:\n", $"\npoints:\n{string.Concat(more)}")
        );
        Assert.Contains("at most 32", Assert.Single(refused.Problems).Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void A_point_may_have_a_name_of_the_catalogue() =>
        Assert.Contains(
            "points.level",
            TwoOutlets.Site("  gas:", "  level:").Control.Signals.Select(one => $"{one.Point}")
        );

    [Theory]
    [InlineData(
        "devices:",
        "strategy: rules\nrules: |\n  [OPTIONS]\n  RULE_MEANING TANKEDGE\n  [CONTROLS]\n"
            + "  RULE r\n  IF NODE THIS DEPTH > 1\n  THEN ORIFICE throttle SETTING = 1\n"
            + "devices:",
        "No rule sets the outlet 'emptying'"
    )]
    [InlineData(
        "  level: {",
        "  downstreamLevel: {device: plc, input: 20}\n  level: {",
        "would then send that outlet's share"
    )]
    [InlineData(
        "devices:",
        "strategy: rules\nrules: |\n  [OPTIONS]\n  RULE_MEANING TANKEDGE\n  [CONTROLS]\n"
            + "  RULE r\n  IF POINT gas VALUE > 1\n  THEN PUMP emptyng STATUS = OFF\n"
            + "  ELSE ORIFICE THIS SETTING = 1\ndevices:",
        "This site has no outlet 'EMPTYNG'"
    )]
    [InlineData(
        "devices:",
        "rules: |\n  RULE r\n  IF NODE THIS DEPTH > 1\n  THEN ORIFICE THIS SETTING = 1\ndevices:",
        "rules: This has no effect"
    )]
    [InlineData(
        "\npoints:\n",
        "\npoints:\n  amps: {unit: A, device: plc, input: 30, at4mA: 0, at20mA: 40, alarm: {above: 180}}\n",
        "beyond what the point can read"
    )]
    public void What_is_probably_not_meant_gets_a_warning(string shipped, string changed, string cause)
    {
        string text = File.ReadAllText(Repository.PathTo("firmware-config/examples/two-outlets.yaml"))
            .Replace(shipped, changed, StringComparison.Ordinal);
        if (changed.Contains("downstreamLevel", StringComparison.Ordinal))
            text = text.Replace("openingMin: 0.1", "downstreamLevelMaxM: 2", StringComparison.Ordinal);
        ProblemList problems = new();
        SiteFile.Read(SourceFile.FromText("site.yaml", text), problems);
        Assert.Contains(cause, Assert.Single(problems.All).Cause, StringComparison.Ordinal);
    }
}
