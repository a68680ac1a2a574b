using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Tanks;
using TankEdge.Files.Yaml;
using TankEdge.Planning;
using TankEdge.Planning.Capacity;
using TankEdge.Process.Plant;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads what the coordinator knows of the treatment plant, and how it chooses the plant's capacity.</summary>
internal static class PlantControlSection
{
    public static (PlantInlet Inlet, CapacitySettings? Capacity) Read(YamlMap map, Network network)
    {
        double? GramsPerS(string key, string about) => map.OptionalNumber(key, new Limits(0.1, 1e7), about) / 86.4;
        PlantInlet inlet = new()
        {
            TankId = map.OptionalId(
                "inlet",
                "The tank whose outlet feeds the plant. Without it, plantLimitLps is the plant's capacity."
            ),
            Reserve =
                map.Number(
                    "reservePercent",
                    new Limits(0, 95),
                    "The share of that tank that is kept free for a plan's errors.",
                    new PlantInlet().Reserve * 100
                ) / 100,
            CodGPerS = GramsPerS("codKgPerDay", "The COD load that the plant is designed for."),
            TknGPerS = GramsPerS("tknKgPerDay", "The same for TKN."),
        };
        NetworkNode? node = network.Tanks.FirstOrDefault(tank => tank.Id == inlet.TankId);
        if (inlet.TankId is not null && node is null)
        {
            map.Refuse(
                "inlet",
                $"There is no tank {Problem.Quote(inlet.TankId)}.",
                Spelling.Suggest(inlet.TankId, network.Tanks.Select(tank => tank.Id))
            );
        }
        else if (node is { DrainsTo: not Network.Plant })
        {
            map.Refuse(
                "inlet",
                $"{Problem.Quote(node.Id)} does not drain to the plant.",
                "Name the last tank before it."
            );
        }

        if (map.Has("capacity"))
            map.Require("inlet");
        return (
            inlet,
            ReadCapacity(
                map.Section("capacity", "Lets a model of the plant choose its inflow and oxygen in wet weather."),
                network,
                node?.Tank
            )
        );
    }

    private static CapacitySettings? ReadCapacity(YamlMap map, Network network, Tank? inlet)
    {
        Limits flow = new(0.1, 1e5);
        Limits oxygen = new(0.1, 7);
        double dryM3s = network.Catchments.Sum(catchment => catchment.DryFlowM3s);
        PlantDesign? model = PlantSection.Read(
            map.Section(
                "model",
                "The plant, in the keys of a scenario's. What is left out is as in BSM1.",
                required: true
            ),
            dryM3s
        );
        CapacitySettings usual = new(
            model ?? new PlantDesign(),
            map.Number("flowMinLps", flow, "The least inflow that is always admitted.") / 1000,
            map.Number("flowMaxLps", flow, "The most.") / 1000
        );
        CapacitySettings settings = usual with
        {
            OxygenMinGM3 = map.Number("oxygenMinMgL", oxygen, "The lowest set point.", usual.OxygenMinGM3),
            OxygenMaxGM3 = map.Number("oxygenMaxMgL", oxygen, "The highest.", usual.OxygenMaxGM3),
            EveryS = map.Number("everyS", new Limits(300, 7200), "The time between decisions.", usual.EveryS),
            Goals = GoalSections.ReadGoals(map, usual.Goals),
            Search = GoalSections.ReadSearch(map, usual.Search),
        };
        if (!map.IsPresent || inlet is null || map.Problems.ErrorCount > 0)
            return null;
        string design =
            FormattableString.Invariant(
                $"the inlet's autonomous ceiling of {inlet.AutonomousCeilingM3s * 1000:0.##} L/s"
            ) + ", which is the plant's design flow";
        if (!inlet.Controlled || inlet.BypassM3s is not null || inlet.AutonomousCeilingM3s <= 0)
        {
            map.RefuseSection(
                "The inlet must be a controlled on-line tank with a ceiling above 0.",
                "Correct it, or leave this section out."
            );
        }
        else if (settings.FlowMinM3s > inlet.AutonomousCeilingM3s)
        {
            map.Refuse("flowMinLps", $"It is above {design}.", "Lower it.");
        }
        else if (settings.FlowMaxM3s < inlet.AutonomousCeilingM3s)
        {
            map.Refuse("flowMaxLps", $"It is below {design}.", "Raise it.");
        }
        else if (settings.FlowMaxM3s > Math.Min(inlet.Outlet.RatedFlowM3s, network.PlantLimitM3s) * (1 + 1e-9))
        {
            map.Refuse("flowMaxLps", "It is more than the inlet's outlet or plantLimitLps let pass.", "Lower it.");
        }

        if (settings.OxygenMinGM3 > settings.OxygenMaxGM3)
            map.Refuse("oxygenMinMgL", "It is above oxygenMaxMgL.", "Lower it.");
        if (dryM3s <= 0)
        {
            map.RefuseSection(
                "The network has no dry-weather flow for the model's sludge to live on.",
                "Give its catchments their dryFlowLps."
            );
        }

        return settings;
    }
}
