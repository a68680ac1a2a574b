using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;
using TankEdge.Swmm;
using TankEdge.Swmm.Runs;

namespace TankEdge.Simulation.Scenarios;

/// <summary>A SWMM model that stands for the sewer, in place of the controllers' own network.</summary>
/// <param name="Plants">The outfalls that stand for treatment plants.</param>
/// <param name="Places">By the network's node index.</param>
internal sealed record SewerDesign(
    HydraulicModel Model,
    IReadOnlyList<string> Plants,
    IReadOnlyList<ModelPlace> Places,
    ModelFit Fit
);

/// <summary>Reads a scenario's <c>model</c>, and ties it to the network.</summary>
internal static class ModelSection
{
    public const string Key = "model";

    /// <summary>Null if the scenario has none, or it is faulty.</summary>
    public static SewerDesign? Read(YamlMap scenario, Network? network)
    {
        YamlMap map = scenario.Section(Key, "A SWMM model that is simulated in place of the network's own sewer.");
        string? path = map.OptionalPath("file", "The .inp file.");
        map.Require("file");
        bool isEnabled = map.Flag("enabled", "False simulates the network's own sewer instead.", true);
        HydraulicModel? model = path is null || map.IsBlank || !isEnabled ? null : Open(map, path);
        string[] plants = map.Texts("plants", "The outfalls that stand for treatment plants.");
        foreach (string plant in plants.Where(plant => model?.HasOutfall(plant) == false))
            map.Refuse("plants", $"The model has no outfall {Problem.Quote(plant)}.", "Name one of its [OUTFALLS].");

        var listed = map.NamedSections("locations", "By tank or overflow: where it lies in the model.")
            .ToDictionary(entry => entry.Id, entry => ReadPlace(entry.Id, entry.Section, model, network));
        ModelPlace[] places =
        [
            .. (network?.Nodes ?? []).Select(node => listed.GetValueOrDefault(node.Id)).OfType<ModelPlace>(),
        ];
        if (model is not null && network?.Nodes.FirstOrDefault(node => !listed.ContainsKey(node.Id)) is { } missing)
        {
            map.Refuse(
                "locations",
                $"It does not say where {Problem.Quote(missing.Id)} lies in the model.",
                "Add it with its node and outlets, or import the model again."
            );
        }

        YamlMap fit = map.Section("fit", "Factors for the built-in solver. SWMM's own engine ignores them.");
        Limits factor = new(0.1, 10);
        ModelFit factors = new(
            fit.Number("inflowFactor", factor, "Multiplies all that enters the sewer.", 1),
            fit.Number("roughnessFactor", factor, "Multiplies each conduit's roughness.", 1),
            fit.Number("weirFactor", factor, "Multiplies each weir's coefficient.", 1)
        );
        return model is null ? null : new SewerDesign(model, plants, places, factors);
    }

    private static HydraulicModel? Open(YamlMap map, string path)
    {
        try
        {
            return HydraulicModel.Read(path);
        }
        catch (InputException refused)
        {
            foreach (Problem problem in refused.Problems)
                map.Problems.Add(problem);
            return null;
        }
    }

    private static ModelPlace ReadPlace(string id, YamlMap map, HydraulicModel? model, Network? network)
    {
        string node = map.Text("node", "The storage unit or junction.");
        string[] outlets = map.Texts("outlets", "The links that lead on toward the plant. An edge steers them as one.");
        if (model is not null && network?.IndexOf(id) < 0)
            map.RefuseSection($"The network has no tank or overflow {Problem.Quote(id)}.", "Remove it here too.");
        if (model?.HasNode(node) == false)
        {
            map.Refuse(
                "node",
                $"The model has no node {Problem.Quote(node)}.",
                "Correct it, or import the model again."
            );
        }
        foreach (string link in outlets.Where(link => model?.HasLink(link) == false))
        {
            map.Refuse(
                "outlets",
                $"The model has no link {Problem.Quote(link)}.",
                "Correct it, or import the model again."
            );
        }
        return new ModelPlace(id, node, outlets);
    }
}
