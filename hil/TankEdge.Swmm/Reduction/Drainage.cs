using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// The way that sewage takes in dry weather: one main exit for each node, so that the nodes form trees with the
/// outfalls as roots. It prefers a way to the plant, and then the lowest exit.
/// </summary>
internal sealed class Drainage
{
    private const double SillStepM = 0.02;

    private readonly OrderedDictionary<Node, (Passage? Main, Outfall End)> ways = [];
    private readonly HashSet<Passage> backward = [];
    private readonly Dictionary<Node, Load> loads;
    private readonly Dictionary<Node, Load> ownLoads;
    private readonly double totalM3s;
    private readonly HashSet<Outfall> plants;

    public Drainage(InpModel model, IEnumerable<Outfall> plants)
    {
        this.plants = [.. plants];
        FindWays(model);
        ownLoads = Load.ByNode(model);
        loads = new Dictionary<Node, Load>(ownLoads);
        totalM3s = loads.Values.Sum(load => load.WetM3s);
        foreach ((Node node, (Passage? main, _)) in ways.Reverse())
        {
            if (main is not null)
                loads[main.To == node ? main.From : main.To] += loads[node];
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
        BackwardFromTank,
    }

    /// <summary>The nodes that drain to a plant, each after the one that it drains to.</summary>
    public IEnumerable<Node> DownstreamFirst => ways.Keys.Where(ReachesPlant);

    /// <summary>
    /// The level that water must reach to leave by a link, and by those that follow it without a choice.
    /// </summary>
    public static double SillM(Passage exit)
    {
        if (exit is PumpLink pump)
            return pump.InletM + pump.StopDepthM;
        double sillM = exit.InletM;

        // A rating curve may pass nothing up to some depth.
        while (
            exit is RatedLink rated && sillM < rated.From.TopM && rated.FlowM3sAt(sillM + SillStepM - rated.InletM) == 0
        )
        {
            sillM += Math.Max(SillStepM, rated.From.DepthM / 1000);
        }
        Passage? link = exit;
        for (int links = 0; links < Hydraulics.SeriesMax && link is not (null or PumpLink); links++)
        {
            sillM = Math.Max(sillM, Math.Max(link.InletM, (link as Conduit)?.OutletM ?? sillM));
            link = link.To.Exits is [var only] ? only : null;
        }

        return sillM;
    }

    /// <summary>Turns the pipes that were drawn against their flow, in the model itself.</summary>
    public void TurnPipes()
    {
        foreach (Conduit pipe in backward.Cast<Conduit>())
            pipe.Reverse();
    }

    public bool IsTurned(Passage link) => backward.Contains(link);

    public bool ReachesPlant(Node node) => OutfallOf(node) is { } end && plants.Contains(end);

    /// <summary>Null at an outfall, and where there is no way to one.</summary>
    public Passage? MainExit(Node node) => ways.GetValueOrDefault(node).Main;

    public Outfall? OutfallOf(Node node) => ways.GetValueOrDefault(node).End;

    public Load OwnLoadAt(Node node) => ownLoads[node];

    /// <summary>All that drains to a node, as if nothing spilled on the way.</summary>
    public Load LoadAt(Node node) => loads[node];

    public double ShareAt(Node node) => totalM3s > 0 ? loads[node].WetM3s / totalM3s : 0;

    private void FindWays(InpModel model)
    {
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

            foreach (Conduit exit in way.Node.Exits.OfType<Conduit>())
            {
                Claim claim = exit.To is StorageUnit ? Claim.BackwardFromTank : Claim.Backward;
                claims.Enqueue((exit.To, exit, way.End), (claim, order++));
            }
        }
    }

    private static Passage? LowestExit(Node node) =>
        node.Exits is [var only]
            ? only
            : node.Exits.MinBy(exit =>
                (
                    exit == (node as Divider)?.Diverted,
                    Math.Round(SillM(exit), 3),
                    Math.Round(exit.InletM, 3),
                    exit is WeirLink,
                    exit.To.FloorM
                )
            );
}
