using System.Text.RegularExpressions;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// The way that sewage takes in dry weather: one main exit for each node, so that the nodes form trees with the
/// outfalls as roots. It prefers a way to the plant, and then the lowest exit.
/// </summary>
internal sealed partial class Drainage
{
    private readonly OrderedDictionary<Node, (Passage? Main, Outfall End)> ways = [];
    private readonly List<Conduit> backward = [];
    private readonly HashSet<Outfall> plants;

    private Drainage(InpModel model, HashSet<Outfall> plants)
    {
        this.plants = plants;
        var lowest = model.Nodes.All.Select(LowestExit).OfType<Passage>().ToHashSet();
        PriorityQueue<(Node Node, Passage? Main, Outfall End), (Claim, int)> claims = new();
        int order = 0;
        foreach (Outfall outfall in model.Nodes.All.OfType<Outfall>())
            claims.Enqueue((outfall, null, outfall), (Claim.Outfall, order++));
        while (claims.TryDequeue(out var way, out _))
        {
            if (!ways.TryAdd(way.Node, (way.Main, way.End)))
                continue;
            if (way.Main is Conduit pipe && pipe.To == way.Node)
                backward.Add(pipe);
            foreach (Passage entry in way.Node.Entries)
            {
                Claim claim = (plants.Contains(way.End), lowest.Contains(entry)) switch
                {
                    (true, true) => Claim.LowestToPlant,
                    (true, false) => Claim.OtherToPlant,
                    (false, true) => Claim.LowestToWater,
                    _ => Claim.OtherToWater,
                };
                claims.Enqueue((entry.From, entry, way.End), (claim, order++));
            }

            // A pipe into a tank is no outlet of it.
            foreach (Conduit exit in way.Node.Exits.OfType<Conduit>().Where(exit => exit.To is not StorageUnit))
                claims.Enqueue((exit.To, exit, way.End), (Claim.Backward, order++));
        }
    }

    // From the strongest to the weakest.
    private enum Claim
    {
        Outfall,
        LowestToPlant,
        OtherToPlant,
        LowestToWater,
        Backward,
        OtherToWater,
    }

    /// <summary>The nodes that drain to the plant, each after the one that it drains to.</summary>
    public IEnumerable<Node> DownstreamFirst => ways.Keys.Where(ReachesPlant);

    /// <param name="plantNames">The outfalls that stand for the treatment plant. With none, it is guessed.</param>
    /// <exception cref="InputException">Water cannot leave the model, or an outfall is unknown.</exception>
    public static Drainage Of(InpModel model, IReadOnlyList<string> plantNames)
    {
        Outfall[] outfalls = [.. model.Nodes.All.OfType<Outfall>()];
        if (outfalls.Length == 0)
        {
            throw new InputException(
                model.File.Place,
                "The model has no outfall.",
                "Add one under [OUTFALLS] for the treatment plant."
            );
        }

        RefuseCircling(model);
        Outfall Named(string name) =>
            model.Nodes.Find(name) as Outfall
            ?? throw new InputException(
                new Place("--plant"),
                $"The model has no outfall {Problem.Quote(name)}.",
                Spelling.Suggest(name, outfalls.Select(outfall => outfall.Name))
            );
        Drainage drainage = new(
            model,
            plantNames.Count > 0 ? [.. plantNames.Select(Named)] : GuessPlants(model, outfalls)
        );
        foreach (Conduit pipe in drainage.backward)
        {
            pipe.Reverse();
            model.Notes.Add("Pipes that were drawn against their flow are turned", pipe.Name);
        }

        foreach (Node node in model.Nodes.All.Where(node => !drainage.ReachesPlant(node)))
        {
            bool matters = node is StorageUnit || node.DryFlows.Count + node.Subcatchments.Count > 0;
            if (drainage.ways.ContainsKey(node))
            {
                if (matters)
                {
                    model.Notes.Add(
                        "Storage and inflows that drain to a receiving water, and not to the plant, are left out",
                        node.Name
                    );
                }
            }
            else if (
                matters && node.Entries.Count + node.Exits.Count > 0
                || node.Entries.Exists(entry => drainage.ways.ContainsKey(entry.From))
            )
            {
                throw Trapped(node);
            }
            else
            {
                model.Notes.Add("Nodes without a way to an outfall are left out, with what drains to them", node.Name);
            }
        }

        return drainage;
    }

    public static InputException Loop(Passage link, IEnumerable<Node> nodes) =>
        link.Row.Refuse(
            $"It closes a loop: {string.Join(" -> ", nodes.Take(20).Select(node => node.Quoted))}. "
                + "Tanks must form a tree that drains to the plant.",
            "Remove a link of the loop from a copy of the model."
        );

    public bool ReachesPlant(Node node) => ways.TryGetValue(node, out var way) && plants.Contains(way.End);

    /// <summary>Null at an outfall.</summary>
    public Passage? MainExit(Node node) => ways[node].Main;

    public Outfall OutfallOf(Node node) => ways[node].End;

    private static Passage? LowestExit(Node node) =>
        node.Exits.MinBy(exit =>
            (exit == (node as Divider)?.Diverted, Math.Round(exit.InletM, 3), exit is WeirLink, exit.To.FloorM)
        );

    private static HashSet<Outfall> GuessPlants(InpModel model, Outfall[] outfalls)
    {
        if (outfalls.Length == 1)
            return [.. outfalls];
        var drained = new Drainage(model, []).ways.ToLookup(way => way.Value.End, way => way.Key);
        Outfall[] named =
        [
            .. outfalls.Where(outfall => PlantName().IsMatch(outfall.Name) && !WaterName().IsMatch(outfall.Name)),
        ];
        HashSet<Outfall> plants =
        [
            .. named.Length > 0
                ? named
                : outfalls
                    .OrderByDescending(outfall =>
                        (
                            drained[outfall].Any(node => node is StorageUnit),
                            drained[outfall].SelectMany(node => node.DryFlows).Sum(flow => flow.MeanM3s),
                            drained[outfall].SelectMany(node => node.Subcatchments).Sum(area => area.PavedM2)
                        )
                    )
                    .Take(1),
        ];
        foreach (Outfall plant in plants)
            model.Notes.Add("Of the outfalls, this is taken for the treatment plant; --plant names others", plant.Name);
        return plants;
    }

    // Such a tank still has a way out over its weir, which would pass for its outlet.
    private static void RefuseCircling(InpModel model)
    {
        Dictionary<Node, Node> firstReachedFrom = [];
        foreach (StorageUnit tank in model.Nodes.All.OfType<StorageUnit>())
        {
            List<Node> path = [];
            Node? at = tank;
            for (; at is not null && firstReachedFrom.TryAdd(at, tank); at = LowestExit(at)?.To)
                path.Add(at);
            if (
                at is not null
                && firstReachedFrom[at] == tank
                && path.Skip(path.IndexOf(at)).Any(node => node is StorageUnit)
            )
            {
                throw Trapped(at);
            }
        }
    }

    private static InputException Trapped(Node start)
    {
        OrderedDictionary<Node, Passage> path = [];
        Node at = start;
        while (LowestExit(at) is { } exit && path.TryAdd(at, exit))
            at = exit.To;
        return path.ContainsKey(at)
            ? Loop(path.GetAt(path.Count - 1).Value, path.Keys.Skip(path.IndexOf(at)).Append(at))
            : at.Row.Refuse("Water that gets here has no way on to an outfall.", "Give it an outlet.");
    }

    [GeneratedRegex(
        "wwt[pw]|wrrf|wpcp|potw|plant|treat|kl(ä|ae)ranlage|rwzi|(?<![a-z])(st[pw]|wrf|ara|step|edar)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PlantName();

    [GeneratedRegex("cso|overflow|bypass|spill", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WaterName();
}
