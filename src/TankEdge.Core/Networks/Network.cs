using TankEdge.Core.Runoff;

namespace TankEdge.Core.Networks;

/// <summary>A sewer network: a tree of tanks and overflows that drains to one treatment plant.</summary>
public sealed class Network
{
    /// <summary>What <see cref="NetworkNode.DrainsTo"/> says at the root of the tree.</summary>
    public const string Plant = "plant";

    /// <summary>The receiving water of what the plant cannot take.</summary>
    public const string PlantSpillsTo = "river";

    private readonly Dictionary<string, int> indexById;
    private readonly int[] downstream;

    /// <exception cref="ArgumentException">An id is repeated or unknown, or the nodes form a loop.</exception>
    public Network(string id, IEnumerable<NetworkNode> nodes, IEnumerable<Catchment> catchments)
    {
        Id = id;
        Nodes = [.. nodes];
        Catchments = [.. catchments];
        indexById = Nodes.Index().ToDictionary(node => node.Item.Id, node => node.Index);
        downstream = [.. Nodes.Select(node => node.DrainsTo == Plant ? -1 : Existing(node.DrainsTo))];
        foreach (Catchment catchment in Catchments)
            Existing(catchment.DrainsTo);
        UpstreamFirst = [.. Enumerable.Range(0, Nodes.Count).OrderByDescending(HopsToPlant)];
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

    /// <summary>Node indexes, each before the node that it drains to.</summary>
    public IReadOnlyList<int> UpstreamFirst { get; }

    /// <summary>The most that the treatment plant takes in. The rest spills at its inlet.</summary>
    public double PlantLimitM3s { get; init; } = double.PositiveInfinity;

    public IEnumerable<NetworkNode> Tanks => Nodes.Where(node => node.Tank is not null);

    /// <summary>The index of a node, or -1.</summary>
    public int IndexOf(string nodeId) => indexById.GetValueOrDefault(nodeId, -1);

    /// <summary>The index of the next node downstream, or -1 for the plant.</summary>
    public int DownstreamOf(int node) => downstream[node];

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
            while (at >= 0 && Nodes[at].Tank is null)
            {
                limitM3s = Math.Min(limitM3s, Nodes[at].PipeLimitM3s);
                at = downstream[at];
            }
            if (at == tank)
                areas.Add(new DrainedArea(catchment.Surface, limitM3s));
        }

        return areas;
    }

    /// <summary>By node index, the area whose water gets to that tank without passing another.</summary>
    public double[] AreasM2Reaching()
    {
        double[] areasM2 = new double[Nodes.Count];
        foreach (Catchment catchment in Catchments)
        {
            int node = IndexOf(catchment.DrainsTo);
            if ((Nodes[node].Tank is null ? NextTankBelow(node) : node) is >= 0 and var tank)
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
        indexById.TryGetValue(nodeId, out int index)
            ? index
            : throw new ArgumentException($"There is no node '{nodeId}'.", nameof(nodeId));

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
