using TankEdge.Core.Problems;
using TankEdge.Files;
using TankEdge.Simulation.Acceptance;

namespace TankEdge.Tests.Simulation.Acceptance;

internal static class Scripts
{
    public static string Site(string example) => $"site {Example(example)}\n";

    public static string Example(string name) => Repository.PathTo($"firmware-config/examples/{name}.yaml");

    public static AcceptanceScript Read(string text) =>
        AcceptanceScript.Read(SourceFile.FromText("test.accept", text), new ProblemList());
}
