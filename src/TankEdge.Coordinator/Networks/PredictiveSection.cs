using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Files.Yaml;
using TankEdge.Planning.Predictive;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads the tuning of the predictive planner, and what a spill into each receiving water costs.</summary>
internal static class PredictiveSection
{
    public static PredictiveSettings Read(YamlMap map, Network network)
    {
        PredictiveSettings defaults = new();
        string[] waters = [.. network.Nodes.Select(node => node.SpillsTo).Append(Network.PlantSpillsTo).Distinct()];
        Dictionary<string, double> weights = [];
        foreach (
            (string water, YamlMap entry) in map.NamedSections(
                "waters",
                "By receiving water: how much a spill into it matters."
            )
        )
        {
            weights[water] = entry.Number(
                "weight",
                new Limits(0.01, 100),
                "The cost of a m³ spilled there. A water that is not listed has 1."
            );
            if (!waters.Contains(water))
                entry.RefuseSection("Nothing spills into this water.", Spelling.Suggest(water, waters));
        }

        return defaults with
        {
            WeightByWater = weights,
            HorizonS = map.Number("horizonS", new Limits(1200, 86400), "How far ahead it plans.", defaults.HorizonS),
            MoveCost = map.Number(
                "moveCost",
                new Limits(0, 0.5),
                "The cost of a change of outflow, per m³ that it makes in a step.",
                defaults.MoveCost
            ),
            RoomValue = map.Number(
                "roomValue",
                new Limits(0, 0.5),
                "The value of a m³ of room at the horizon, in m³ of overflow.",
                defaults.RoomValue
            ),
            ShowersPerHour = map.Number(
                "showersPerHour",
                new Limits(0, 0.3),
                "How often an unforeseen shower comes in unsettled weather.",
                defaults.ShowersPerHour
            ),
            ShowerMm = map.Number(
                "showerMm",
                new Limits(0.1, 50),
                "The mean depth of such a shower.",
                defaults.ShowerMm
            ),
            ForecastStaleAfterS = map.Number(
                "forecastStaleAfterS",
                new Limits(60, 86400),
                "An older forecast is ignored.",
                defaults.ForecastStaleAfterS
            ),
        };
    }
}
