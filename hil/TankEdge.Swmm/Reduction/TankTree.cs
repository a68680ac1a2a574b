using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>Reduces a model's graph to tanks and overflows, each with what drains to it and the way on.</summary>
internal sealed class TankTree
{
    public const int TanksMax = 1000;
    public const int LocationsMax = 5000;

    private readonly InpModel model;
    private readonly Drainage drainage;
    private readonly PlannerNotes notes;
    private readonly Dictionary<Node, Location> locations;
    private readonly Capacities capacities;

    private TankTree(InpModel model, Drainage drainage, PlannerNotes notes)
    {
        this.model = model;
        this.drainage = drainage;
        this.notes = notes;
        locations = Structures.Find(drainage, model.IsDynamic, notes);
        capacities = new Capacities(model, drainage, locations, notes);
    }

    /// <summary>In the order of their ids. At least one is a tank.</summary>
    /// <exception cref="InputException">The model has no node.</exception>
    public static Location[] Reduce(InpModel model, Drainage drainage, PlannerNotes notes, bool levelPool) =>
        model.Nodes.All.Count > 0
            ? new TankTree(model, drainage, notes).Reduce(levelPool)
            : throw new InputException(model.File.Place, "The model has no node, so it has no sewer.", "Add one.");

    private Location[] Reduce(bool levelPool)
    {
        NoteWhatMissesThePlant();
        foreach (Location tank in locations.Values.Where(location => location.IsTank))
            Headroom.Limit(tank, locations, notes);
        capacities.Find();
        DropLeastOverflows();
        if (!locations.Values.Any(location => location.IsTank))
            WatchOneNode();
        Location[] tanks = [.. locations.Values.Where(location => location.IsTank)];
        foreach (Location tank in tanks)
            TankShape.Build(tank, model, new Backwater(tank, drainage, locations, model, levelPool), notes);
        Ways.Connect(locations, drainage, capacities.WetFlowsM3s, notes);
        Location[] all = [.. locations.Values];
        IdList ids = new(model.Notes, all.Select(location => location.Node.Name), Network.Plant, "THIS", "DOWNSTREAM");
        foreach (Location location in all)
            location.Id = ids.Take(location.Node.Name);
        return [.. all.OrderBy(location => location.Id.Length).ThenBy(location => location.Id, StringComparer.Ordinal)];
    }

    private void NoteWhatMissesThePlant()
    {
        foreach (Node node in model.Nodes.All.Where(node => !drainage.ReachesPlant(node)))
        {
            if (node is StorageUnit || drainage.OwnLoadAt(node).WetM3s > 0)
                notes.Add("leaves out storage and inflows that have no way to a plant", node);
        }
    }

    private void DropLeastOverflows()
    {
        foreach (
            Location overflow in locations
                .Values.Where(location => !location.IsTank)
                .OrderBy(location => drainage.ShareAt(location.Node))
                .Take(locations.Count - LocationsMax)
                .ToArray()
        )
        {
            locations.Remove(overflow.Node);
            notes.Add($"has room for {LocationsMax} tanks and overflows, and leaves out the least", overflow.Node);
        }
    }

    // A network needs one site.
    private void WatchOneNode()
    {
        Node node = model
            .Nodes.All.OrderByDescending(node =>
                (node is StorageUnit, locations.ContainsKey(node), node is not Outfall, drainage.ShareAt(node))
            )
            .First();
        if (!locations.TryGetValue(node, out Location? watched))
        {
            locations[node] = watched = new Location(node) { CrestM = node.RimM };
            watched.Outlets.AddRange(node.Exits.Where(exit => !drainage.IsTurned(exit)));
            watched.PassOnM3s = capacities.CapacityM3s(watched);
        }

        watched.IsTank = true;
        watched.IsDoubtful = true;
        notes.Add("has no tank to steer, since none drains to a plant, and only watches", node);
    }
}
