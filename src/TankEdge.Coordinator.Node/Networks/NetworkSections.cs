using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Core.Runoff;
using TankEdge.Files.Descriptions;
using TankEdge.Files.Yaml;

namespace TankEdge.Coordinator.Networks;

/// <summary>Reads the sewer itself: tanks, overflows and catchments, and checks that all water has a way out.</summary>
internal sealed class NetworkSections
{
    private const int NodesMax = 5000;

    // Manning's n of short grass.
    private const double GrassRoughness = 0.15;

    private readonly OrderedDictionary<string, (NetworkNode Node, YamlMap Map)> nodes = [];
    private readonly HashSet<string> idsInAnyCase = new([Network.Plant], StringComparer.OrdinalIgnoreCase);

    /// <summary>Where the file is faulty, the faulty links are left out of the network that comes back.</summary>
    public static Network Read(YamlMap map) => new NetworkSections().ReadNetwork(map);

    private Network ReadNetwork(YamlMap map)
    {
        string id = map.Id("id", "The network's name, and its Sparkplug group.");
        foreach (
            (string tankId, YamlMap tank) in map.NamedSections("tanks", "The retention tanks, by id.", required: true)
        )
        {
            Add(
                tank,
                ReadNode(tankId, tank) with
                {
                    Tank = TankSection.Read(tank),
                    Gauge = tank.OptionalId("gauge", "The rain gauge that is wired to this tank's controller."),
                    PipeLimitM3s =
                        tank.OptionalNumber(
                            "pipeLimitLps",
                            Limits.Positive,
                            "The most that the pipe downstream carries."
                        ) / 1000
                        ?? double.PositiveInfinity,
                }
            );
        }

        if (nodes.Count == 0)
            map.Refuse("tanks", "There is no tank.", "Add at least one.");
        foreach (
            (string overflowId, YamlMap overflow) in map.NamedSections("overflows", "Overflows without storage, by id.")
        )
        {
            Add(overflow, ReadOverflow(overflowId, overflow));
        }

        if (nodes.Count > NodesMax)
        {
            throw new InputException(
                map.PlaceOf("tanks"),
                $"A network has at most {NodesMax} tanks and overflows.",
                "Split it."
            );
        }

        CheckLinks();
        CheckDiversions();
        double? plantLps = map.OptionalNumber(
            "plantLimitLps",
            Limits.Positive,
            "The most that the treatment plant takes in."
        );
        return new Network(id, nodes.Values.Select(entry => entry.Node), ReadCatchments(map))
        {
            PlantLimitM3s = plantLps / 1000 ?? double.PositiveInfinity,
        };
    }

    private static NetworkNode ReadNode(string id, YamlMap map) =>
        new()
        {
            Id = id,
            DrainsTo = map.Text("drainsTo", $"The next tank or overflow downstream, or '{Network.Plant}'."),
            TravelS = map.Number("travelS", new Limits(0, 86400), "The time that water takes to get there.", 0),
            Infiltration =
                map.Number(
                    "infiltrationPercent",
                    new Limits(0, 100),
                    "The clean water that leaks in on the way, as a share of the flow.",
                    0
                ) / 100,
            SpillsTo = map.Id("spillsTo", "The water that receives the overflow.", "river"),
            OverflowsTo = map.OptionalText(
                "overflowsTo",
                $"In place of spillsTo: the tank or overflow, or '{Network.Plant}', that gets the overflow."
            ),
        };

    private static NetworkNode ReadOverflow(string id, YamlMap map)
    {
        double? passOnLps = map.OptionalNumber(
            "passOnLps",
            Limits.Positive,
            "The most that flows on; the rest overflows. Needed unless there is a passOnPercent."
        );
        double? percent = map.OptionalNumber(
            "passOnPercent",
            new Limits(0.1, 99.9),
            "The share of the flow above passOnLps that flows on too."
        );
        if (!map.Has("passOnPercent"))
            map.Require("passOnLps");
        return ReadNode(id, map) with
        {
            PipeLimitM3s = passOnLps / 1000 ?? (percent is null ? 1 : 0),
            PassOnShare = percent / 100 ?? 0,
        };
    }

    private static RunoffSurface? ReadPervious(YamlMap map, RunoffSurface paved)
    {
        double areaM2 = map.Number("perviousHa", new Limits(0, 1e5), "The unpaved area that drains here too.", 0) * 1e4;
        double mmPerHour = map.Number(
            "infiltrationMmPerHour",
            new Limits(0.01, 1000),
            "The rate at which the unpaved area soaks up rain.",
            10
        );
        return areaM2 > 0
            ? new RunoffSurface(
                areaM2,
                map.Has("widthM") ? paved.WidthM : 2 * Math.Sqrt(areaM2),
                paved.Slope,
                GrassRoughness
            )
            {
                InfiltrationMs = mmPerHour / 3.6e6,
            }
            : null;
    }

    // Ids become folder names, which some systems do not tell apart by case.
    private void Add(YamlMap map, NetworkNode node)
    {
        if (idsInAnyCase.Add(node.Id))
            nodes[node.Id] = (node, map);
        else
            map.RefuseSection($"The id {Problem.Quote(node.Id)} is taken, if case is ignored.", "Choose another.");
    }

    private void CheckLinks()
    {
        foreach ((NetworkNode node, YamlMap map) in nodes.Values.ToArray())
        {
            if (!Exists(map, "drainsTo", node.DrainsTo))
                nodes[node.Id] = (node with { DrainsTo = Network.Plant }, map);
        }

        HashSet<string> reachPlant = [Network.Plant];
        foreach (string start in nodes.Keys.ToArray())
        {
            OrderedDictionary<string, bool> path = [];
            string at = start;
            while (!reachPlant.Contains(at) && path.TryAdd(at, true))
                at = nodes[at].Node.DrainsTo;
            if (!reachPlant.Contains(at))
            {
                (NetworkNode node, YamlMap map) = nodes[at];
                string loop = string.Join(" -> ", path.Keys.Skip(path.IndexOf(at)).Take(20).Append(at));
                map.Refuse(
                    "drainsTo",
                    $"Water would run in a loop: {loop}.",
                    $"Let one of them drain toward '{Network.Plant}'."
                );
                nodes[at] = (node with { DrainsTo = Network.Plant }, map);
            }

            reachPlant.UnionWith(path.Keys);
        }
    }

    // Water may circle through a side basin, but where all are full it must have a way out.
    private void CheckDiversions()
    {
        foreach ((NetworkNode node, YamlMap map) in nodes.Values.ToArray())
        {
            if (node.OverflowsTo is not { } target)
                continue;
            if (map.Has("spillsTo"))
                map.Refuse("spillsTo", "The overflow already goes to 'overflowsTo'.", "Remove one of the two.");
            string? at = Exists(map, "overflowsTo", target) ? target : null;
            for (int hops = 0; at is not null && at != node.Id && hops < nodes.Count; hops++)
                at = nodes.GetValueOrDefault(at).Node?.OverflowsTo;
            if (at == node.Id)
            {
                map.Refuse(
                    "overflowsTo",
                    $"The overflow would come back by way of {Problem.Quote(target)}, and never spill.",
                    "Let one overflow of that loop spill into a water."
                );
            }

            if (!map.AreSound("overflowsTo") || (target != Network.Plant && !nodes.ContainsKey(target)))
                nodes[node.Id] = (node with { OverflowsTo = null }, map);
        }
    }

    private bool Exists(YamlMap map, string key, string target)
    {
        if (target == Network.Plant || nodes.ContainsKey(target))
            return true;
        if (map.Problems.ErrorCount < ProblemList.ListedMax)
        {
            map.Refuse(
                key,
                $"There is no tank or overflow {Problem.Quote(target)}.",
                Spelling.Suggest(target, nodes.Keys.Append(Network.Plant))
            );
        }

        return false;
    }

    private List<Catchment> ReadCatchments(YamlMap network)
    {
        Dictionary<string, DailyPattern> patterns = [];
        foreach (
            (string id, double[]? factors, YamlMap group) in network.NamedNumbers(
                "patterns",
                new Limits(0, 100),
                "Dry-weather patterns, by name: 24 hourly factors from 00:00 UTC."
            )
        )
        {
            if (factors?.Length != DailyPattern.Hours)
            {
                group.Refuse(
                    id,
                    $"A pattern has 24 factors, not {factors?.Length ?? 0}.",
                    "Give one for each hour from 00:00."
                );
            }

            patterns[id] = factors?.Length == DailyPattern.Hours ? new DailyPattern(factors) : DailyPattern.Flat;
        }

        List<Catchment> catchments = [];
        foreach (
            (string id, YamlMap map) in network.NamedSections(
                "catchments",
                "The areas that drain into the network, by id."
            )
        )
        {
            string? pattern = map.OptionalText(
                "pattern",
                "The name of its dry-weather pattern. By default the flow is steady."
            );
            if (pattern is not null && !patterns.ContainsKey(pattern))
            {
                map.Refuse(
                    "pattern",
                    $"There is no pattern {Problem.Quote(pattern)}.",
                    Spelling.Suggest(pattern, patterns.Keys)
                );
            }

            RunoffSurface paved = CatchmentSection.ReadSurface(map);
            Catchment catchment = new()
            {
                Id = id,
                DrainsTo = map.Text("drainsTo", $"The tank or overflow that it drains into, or '{Network.Plant}'."),
                Gauge = map.Id("gauge", "The rain gauge that stands for this area."),
                Position = FeedSection.ReadPosition(map),
                Surface = paved,
                Pervious = ReadPervious(map, paved),
                DryFlowM3s =
                    map.Number("dryFlowLps", Limits.NotNegative, "The mean flow of sewage in dry weather.", 0) / 1000,
                Pattern = patterns.GetValueOrDefault(pattern ?? "", DailyPattern.Flat),
            };
            if (Exists(map, "drainsTo", catchment.DrainsTo))
                catchments.Add(catchment);
        }

        return catchments;
    }
}
