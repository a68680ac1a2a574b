using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Import;
using TankEdge.Simulation.Scenarios;

namespace TankEdge.Tests.Import;

/// <summary>What the files of an import say when they are read back.</summary>
internal sealed record ImportedModel(Scenario Scenario, string Notes, string NetworkText, string? Rain)
{
    public NetworkNode this[string id] => Scenario.Network.Nodes.Single(node => node.Id == id);

    public static ImportedModel Of(string text, ImportOptions? options = null) =>
        Of(System.Text.Encoding.UTF8.GetBytes(text), options);

    public static ImportedModel Of(byte[] bytes, ImportOptions? options = null)
    {
        using ScratchFolder folder = new();
        File.WriteAllBytes(folder.PathTo("model.inp"), bytes);
        ImportResult result = ModelImport.Run(folder.PathTo("model.inp"), folder.PathTo("town.yaml"), options ?? new());
        return new ImportedModel(
            ScenarioFile.Read(ScenarioFile.Find(result.Files[0]), new ProblemList()),
            string.Join('\n', result.NotImported),
            File.ReadAllText(result.Files[1]),
            result.RainFile is { } rain ? File.ReadAllText(rain) : null
        );
    }

    public Tank Tank(string id) => this[id].Tank!;
}
