using TankEdge.Core.Networks;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Runs;

/// <summary>
/// Books all that leaves a model other than by a plant. A tank or overflow gets what floods there, and what it sends to
/// a receiving water as far as that has arrived. An outfall keeps the rest of its discharge, and all other flooding is
/// booked as one.
/// </summary>
internal sealed class OverflowLedger
{
    private readonly int[] nodes;
    private readonly int[] plants;
    private readonly (int Outfall, (int Place, int Link)[] Spillways)[] waters;

    public OverflowLedger(InpModel model, int[] plants, IReadOnlyList<(string Id, Node Node, Passage[] Outlets)> places)
    {
        this.plants = plants;
        nodes = [.. places.Select(place => place.Node is Outfall ? -1 : place.Node.Index)];
        Outfall[] outfalls = [.. model.Nodes.All.OfType<Outfall>().Where(outfall => !plants.Contains(outfall.Index))];
        Dictionary<Node, Node> ends = [];
        Claim([.. plants.Select(plant => model.Nodes.All[plant])], ends);
        Claim(outfalls, ends);
        var spillways = places
            .SelectMany((place, index) => place.Node.Exits.Except(place.Outlets).Select(exit => (index, exit)))
            .ToLookup(way => ends.GetValueOrDefault(way.exit.To), way => (way.index, way.exit.Index));
        waters = [.. outfalls.Select(outfall => (outfall.Index, spillways[outfall].ToArray()))];

        string[] others = [.. outfalls.Select(outfall => outfall.Name), "flooding"];
        IdList ids = new(new Notes(), others, [Network.Plant, .. places.Select(place => place.Id)]);
        Ids = [.. places.Select(place => place.Id), .. others.Select(ids.Take)];
        VolumesM3 = new double[Ids.Count];
    }

    /// <summary>The places, the outfalls, and last the flooding.</summary>
    public IReadOnlyList<string> Ids { get; }

    public double[] VolumesM3 { get; }

    public void Update(ModelState state)
    {
        double restM3 = 0;
        foreach (double lostM3 in state.LostM3)
            restM3 += lostM3;
        foreach (int plant in plants)
            restM3 -= state.LostM3[plant];
        for (int place = 0; place < nodes.Length; place++)
            restM3 -= VolumesM3[place] = nodes[place] < 0 ? 0 : state.LostM3[nodes[place]];

        for (int water = 0; water < waters.Length; water++)
        {
            double dischargedM3 = state.LostM3[waters[water].Outfall];
            double sentM3 = 0;
            foreach ((_, int link) in waters[water].Spillways)
                sentM3 += Math.Max(state.PassedM3[link], 0);
            double arrived = sentM3 > 0 ? Math.Clamp(dischargedM3 / sentM3, 0, 1) : 0;
            foreach ((int place, int link) in waters[water].Spillways)
                VolumesM3[place] += arrived * Math.Max(state.PassedM3[link], 0);
            VolumesM3[nodes.Length + water] = arrived is > 0 and < 1 ? 0 : dischargedM3 - (arrived * sentM3);
            restM3 -= dischargedM3;
        }

        VolumesM3[^1] = Math.Max(Math.Round(restM3, 6), 0);
    }

    // Gives each node that has no end yet the nearest of these outfalls that its links lead to.
    private static void Claim(Node[] outfalls, Dictionary<Node, Node> ends)
    {
        Queue<(Node Node, Node End)> reached = new(outfalls.Select(outfall => (outfall, outfall)));
        while (reached.TryDequeue(out var way))
        {
            if (!ends.TryAdd(way.Node, way.End))
                continue;
            foreach (Passage entry in way.Node.Entries)
                reached.Enqueue((entry.From, way.End));
        }
    }
}
