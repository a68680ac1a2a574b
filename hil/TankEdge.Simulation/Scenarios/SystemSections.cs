using TankEdge.Coordinator.Networks;
using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files.Yaml;
using TankEdge.Process.Sewer;
using TankEdge.Process.Stormwater;

namespace TankEdge.Simulation.Scenarios;

/// <summary>Reads a scenario's blocks beyond the hydraulics, and ties them to its network.</summary>
internal static class SystemSections
{
    private static readonly string[] Blocks = ["catchments", "tanks", "stormwaterWorks", "plant", "river"];

    /// <summary>Null if the scenario has none of them.</summary>
    public static SystemDesign? Read(YamlMap map, Network? network)
    {
        string[] nodes = [.. network?.Nodes.Select(node => node.Id) ?? [], Network.Plant];
        YamlMap defaults = map.Section(
            "catchmentDefaults",
            "The keys of a catchment, for all that are listed under 'catchments'."
        );
        if (map.IsBlank)
            SubCatchmentSection.Read(defaults, "", nodes);
        var catchments = ReadNamed(
            map,
            "catchments",
            "By catchment: its sewage, soil, dirt and sewer.",
            network?.Catchments.Select(area => area.Id),
            (id, section) => SubCatchmentSection.Read(map.IsBlank ? section : defaults.OverriddenBy(section), id, nodes)
        );
        if (defaults.IsPresent && catchments.Count == 0)
        {
            defaults.RefuseSection(
                "No catchment is listed that these keys could apply to.",
                "List them under 'catchments', as 'ID: {}'."
            );
        }

        defaults.Abandon();
        var weirs = ReadNamed(
            map,
            "tanks",
            "By tank: how pollutants pass it.",
            network?.Tanks.Select(tank => tank.Id),
            (_, section) =>
                section.Choice(
                    "weirAt",
                    "At the outlet all water passes through; at the inlet it is turned away.",
                    WeirPlace.Outlet
                )
        );
        string[] locations =
        [
            .. nodes,
            .. map.Has("stormwaterWorks") ? (string[])[WorksPlace.Id] : [],
            .. catchments.Values.Select(catchment => catchment.StormOutfall).OfType<string>(),
        ];
        var (river, reachIds, reachOf) = RiverSection.Read(
            map.Section("river", "The river that receives all discharges."),
            network is null ? null : locations
        );
        SystemDesign design = new()
        {
            Catchments = catchments,
            Weirs = weirs,
            Works = ReadWorks(
                map.Section("stormwaterWorks", "In-line treatment of what an overflow would spill."),
                network
            ),
            Plant = PlantSection.Read(
                map.Section("plant", "The treatment plant. What is left out is as in BSM1."),
                network?.Catchments.Sum(area => DryFlowM3s(area, catchments.GetValueOrDefault(area.Id))) ?? 0
            ),
            River = river,
            ReachIds = reachIds,
            ReachOf = reachOf,
            MeanTemperatureC = map.Number(
                "temperatureC",
                new Limits(5, 25),
                "The water's mean temperature in plant and river.",
                15
            ),
            TemperatureSwingC = map.Number(
                "temperatureSwingC",
                new Limits(-8, 8),
                "How much warmer it is at the start of August.",
                0
            ),
        };
        if (design is { River: not null, Plant: null })
        {
            map.Warn(
                "river",
                "Without a plant, only the overflows reach the river.",
                "Add 'plant: {}' for the effluent of BSM1's plant."
            );
        }

        return Array.Exists(Blocks, map.Has) ? design : null;
    }

    private static double DryFlowM3s(Catchment area, SubCatchmentDesign? design) =>
        ((design?.People * SewageCalendar.PersonDay.VolumeM3 / 86400) ?? area.DryFlowM3s)
        + ((design?.IndustryDay.VolumeM3 ?? 0) / 86400);

    private static Dictionary<string, T> ReadNamed<T>(
        YamlMap map,
        string key,
        string about,
        IEnumerable<string>? known,
        Func<string, YamlMap, T> read
    )
    {
        HashSet<string>? ids = map.IsBlank ? null : known?.ToHashSet();
        Dictionary<string, T> designs = [];
        foreach ((string id, YamlMap section) in map.NamedSections(key, about))
        {
            designs[id] = read(id, section);
            if (ids?.Contains(id) == false)
                section.RefuseSection($"The network's {key} have no {Problem.Quote(id)}.", Spelling.Suggest(id, ids));
        }

        return designs;
    }

    private static WorksPlace? ReadWorks(YamlMap map, Network? network)
    {
        StormwaterDesign usual = new();
        Limits volume = new Limits(50, 1e6);
        WorksPlace works = new(
            new StormwaterDesign
            {
                SandTrapM3 = map.Number(
                    "sandTrapM3",
                    volume,
                    "The sand trap's volume. It is 6 m deep.",
                    usual.SandTrapM3
                ),
                FlocculatorM3 = map.Number("flocculatorM3", volume, "The flocculator's volume.", usual.FlocculatorM3),
                SettlerM3 = map.Number("settlerM3", volume, "The settler's volume. It is 8 m deep.", usual.SettlerM3),
                SludgeShare =
                    map.Number(
                        "sludgePercent",
                        new Limits(0.1, 30),
                        "The share of the flow that each basin draws as sludge.",
                        usual.SludgeShare * 100
                    ) / 100,
            },
            map.Id("diversion", "The overflow that spills into the intake, and not into the river."),
            map.Id("intake", "The tank whose outlet feeds the works. Their sludge goes where it drains to.")
        );
        if (!map.IsPresent || network is null)
            return null;
        string[] overflows = [.. network.Nodes.Where(node => node.Tank is null).Select(node => node.Id)];
        if (!overflows.Contains(works.DiversionId))
        {
            map.Refuse(
                "diversion",
                $"The network has no overflow {Problem.Quote(works.DiversionId)}.",
                Spelling.Suggest(works.DiversionId, overflows)
            );
        }

        if (!network.Tanks.Any(tank => tank.Id == works.IntakeId))
        {
            map.Refuse(
                "intake",
                $"The network has no tank {Problem.Quote(works.IntakeId)}.",
                Spelling.Suggest(works.IntakeId, network.Tanks.Select(tank => tank.Id))
            );
        }

        if (network.Nodes.Any(node => node.Id == WorksPlace.Id))
            map.RefuseSection($"A tank or overflow is called '{WorksPlace.Id}'.", "Rename it.");
        return works;
    }
}
