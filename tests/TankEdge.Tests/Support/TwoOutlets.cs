using TankEdge.Core.Problems;
using TankEdge.Edge.Sites;
using TankEdge.Files;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Support;

/// <summary>
/// The example with a throttle of 40 L/s beside two pumps of 25 L/s, and a door, a motor current and a gas detector.
/// </summary>
internal static class TwoOutlets
{
    public static string ScenarioPath => Repository.PathTo("hil/examples/two-outlets.yaml");

    public static Scenario Scenario() => ScenarioFile.Read(SourceFile.Read(ScenarioPath), new ProblemList());

    /// <summary>The site file, with a piece of its text replaced.</summary>
    public static Site Site(string shipped = "kind: site", string changed = "kind: site")
    {
        string text = File.ReadAllText(Repository.PathTo("firmware-config/examples/two-outlets.yaml"));
        Assert.Contains(shipped, text, StringComparison.Ordinal);
        text = text.Replace(shipped, changed, StringComparison.Ordinal);
        return SiteFile.Read(SourceFile.FromText("site.yaml", text), new ProblemList());
    }
}
