using TankEdge.Core.Runoff;

namespace TankEdge.Core.Networks;

/// <summary>
/// A sewer network of tanks and overflows. Their ways on form a tree that drains to the treatment plant. What overflows
/// leaves the network, or is diverted to any other node, also to one upstream.
/// </summary>
public sealed class Network
{
    /// <summary>What <see cref="NetworkNode.DrainsTo"/> says at the root of the tree.</summary>
    public const string Plant = "plant";

    /// <summary>The receiving water of what the plant cannot take.</summary>
    public const string PlantSpillsTo = "river";

    private readonly Dictionary<string, int> indexById;
    private readonly int[] downstream;
    private readonly int?[] diversions;

    /// <exception cref="ArgumentException">An id is repeated or unknown, or the nodes form a loop.</exception>
    public Network(string id, IEnumerable<NetworkNode> nodes, IEnumerable<Catchment> catchments)
    {
        Id = id;
        Nodes = [.. nodes];
        Catchments = [.. catchments];
        indexById = Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        downstream = [.. Nodes.Select(node => Existing(node.DrainsTo))];
        diversions = [.. Nodes.Select(node => node.OverflowsTo is { } target ? Existing(target) : (int?)null)];
        foreach (Catchment catchment in Catchments)
            Existing(catchment.DrainsTo);
        UpstreamFirst = AfterDiversions([.. Enumerable.Range(0, Nodes.Count).OrderByDescending(HopsToPlant)]);
        Gauges =
        [
            .. Catchments
                .Select(catchment => catchment.Gauge)
                .Concat(Nodes.Select(node => node.Gauge))
                .OfType<string>()
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];
    }

    public string Id { get; }

    /// <summary>In the order of the file. A node's place in this list is its index everywhere.</summary>
    public IReadOnlyList<NetworkNode> Nodes { get; }

    public IReadOnlyList<Catchment> Catchments { get; }

    /// <summary>The ids of all rain gauges, sorted.</summary>
    public IReadOnlyList<string> Gauges { get; }

    /// <summary>
    /// Node indexes, each before the node that it drains to, and before the one that it overflows to unless they lie on
    /// a loop or below one.
    /// </summary>
    public IReadOnlyList<int> UpstreamFirst { get; }

    /// <summary>The most that the treatment plant takes in. The rest spills at its inlet.</summary>
    public double PlantLimitM3s { get; init; } = double.PositiveInfinity;

    public IEnumerable<NetworkNode> Tanks => Nodes.Where(node => node.Tank is not null);

    /// <summary>True if nothing splits or is diverted, and every catchment drains to a node.</summary>
    public bool IsTree =>
        Nodes.All(node => node is { OverflowsTo: null, PassOnShare: 0 })
        && Catchments.All(catchment => catchment.DrainsTo != Plant);

    /// <summary>The index of a node, or -1.</summary>
    public int IndexOf(string nodeId) => indexById.GetValueOrDefault(nodeId, -1);

    /// <summary>The index of the next node downstream, or -1 for the plant.</summary>
    public int DownstreamOf(int node) => downstream[node];

    /// <summary>The index of the node that gets a node's overflow, -1 for the plant, or null if it spills.</summary>
    public int? DiversionOf(int node) => diversions[node];

    /// <summary>The index of the next tank downstream, past any overflows, or -1 if there is none.</summary>
    public int NextTankBelow(int node)
    {
        int at = downstream[node];
        while (at >= 0 && Nodes[at].Tank is null)
            at = downstream[at];
        return at;
    }

    /// <summary>The catchments whose water gets to a tank without passing another.</summary>
    public IReadOnlyList<DrainedArea> AreasReaching(int tank)
    {
        List<DrainedArea> areas = [];
        foreach (Catchment catchment in Catchments)
        {
            int at = IndexOf(catchment.DrainsTo);
            double limitM3s = double.PositiveInfinity;
            double share = 1;
            for (; at >= 0 && Nodes[at].Tank is null; at = downstream[at])
            {
                if (Nodes[at] is { PipeLimitM3s: 0, PassOnShare: > 0 } split)
                    share *= split.PassOnShare;
                else
                    limitM3s = Math.Min(limitM3s, Nodes[at].PipeLimitM3s);
            }

            if (at == tank)
                areas.Add(new DrainedArea(share < 1 ? catchment.Surface.Part(share) : catchment.Surface, limitM3s));
        }

        return areas;
    }

    /// <summary>
    /// By node index, the area whose water gets to that tank without passing another, or by the overflow of the one
    /// before.
    /// </summary>
    public double[] AreasM2Reaching()
    {
        double[] areasM2 = new double[Nodes.Count];
        foreach (Catchment catchment in Catchments)
        {
            HashSet<int> tanks = [];
            for (int at = IndexOf(catchment.DrainsTo); at >= 0; at = Nodes[at].Tank is null ? downstream[at] : -1)
            {
                if (Nodes[at].Tank is not null)
                    tanks.Add(at);
                if (diversions[at] is >= 0 and int side)
                    tanks.Add(Nodes[side].Tank is null ? NextTankBelow(side) : side);
            }

            foreach (int tank in tanks.Where(tank => tank >= 0))
                areasM2[tank] += catchment.Surface.AreaM2;
        }

        return areasM2;
    }

    /// <summary>By node index, the time that water takes from there to the plant.</summary>
    public double[] TravelsToPlantS()
    {
        double[] travelsS = new double[Nodes.Count];
        foreach (int node in UpstreamFirst.Reverse())
            travelsS[node] = Nodes[node].TravelS + travelsS.ElementAtOrDefault(downstream[node]);
        return travelsS;
    }

    private int Existing(string nodeId) =>
        nodeId == Plant ? -1
        : indexById.TryGetValue(nodeId, out int index) ? index
        : throw new ArgumentException($"There is no node '{nodeId}'.", nameof(nodeId));

    // A node waits for all that drain to it, and for those that overflow to it while any other can go first.
    private int[] AfterDiversions(int[] treeOrder)
    {
        int[] ranks = new int[Nodes.Count];
        int[] drains = new int[Nodes.Count];
        int[] overflows = new int[Nodes.Count];
        foreach ((int rank, int node) in treeOrder.Index())
        {
            ranks[node] = rank;
            if (downstream[node] >= 0)
                drains[downstream[node]]++;
            if (diversions[node] is >= 0 and int side)
                overflows[side]++;
        }

        PriorityQueue<int, (bool Waits, int Rank)> ready = new();
        void Offer(int node)
        {
            if (drains[node] == 0)
                ready.Enqueue(node, (overflows[node] > 0, ranks[node]));
        }

        Array.ForEach(treeOrder, Offer);
        OrderedDictionary<int, bool> order = [];
        while (ready.TryDequeue(out int node, out _))
        {
            if (!order.TryAdd(node, true))
                continue;
            if (downstream[node] is >= 0 and var next && --drains[next] == 0)
                Offer(next);
            if (diversions[node] is >= 0 and int side && --overflows[side] == 0)
                Offer(side);
        }

        return [.. order.Keys];
    }

    private int HopsToPlant(int node)
    {
        int hops = 0;
        for (int at = node; at >= 0; at = downstream[at])
        {
            if (++hops > Nodes.Count)
                throw new ArgumentException($"Water from '{Nodes[node].Id}' runs in a loop.", nameof(node));
        }

        return hops;
    }
}
