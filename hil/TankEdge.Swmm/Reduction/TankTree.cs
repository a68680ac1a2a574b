using TankEdge.Core.Networks;
using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>Reduces a model's graph to tanks and overflows, each with what drains to it and the way on.</summary>
internal sealed class TankTree
{
    public const int TanksMax = 1000;
    public const int LocationsMax = 5000;

    // A pipe that takes nearly all that a throttle above it lets through is not another.
    private const double ThrottleShare = 0.9;

    // Of all that overflows in a trial. A manhole that loses less is not worth planning for.
    private const double FloodShareMin = 0.005;
    private const string FloodingNote = "takes manholes that flood for overflows, and has other pipes carry any flow";

    private readonly InpModel model;
    private readonly Drainage drainage;
    private readonly PlannerNotes notes;
    private readonly Dictionary<Node, Location> locations;
    private readonly Dictionary<Node, double> wetFlowsM3s = [];

    private TankTree(InpModel model, Drainage drainage, PlannerNotes notes)
    {
        this.model = model;
        this.drainage = drainage;
        this.notes = notes;
        locations = Structures.Find(drainage, notes);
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
        FollowHeavyRain();
        foreach (Location overflow in locations.Values.Where(location => !location.IsTank))
            overflow.PassOnM3s = Math.Min(overflow.PassOnM3s, SeriesM3s(overflow));
        if (locations.Values.Any(location => location.IsTank && !location.Outlets.TrueForAll(link => link is Conduit)))
            Correct(TrialRun.Of(model, drainage, locations));
        DropLeastOverflows();
        if (!locations.Values.Any(location => location.IsTank))
            WatchOneNode();
        Location[] tanks = [.. locations.Values.Where(location => location.IsTank)];
        foreach (Location tank in tanks)
            TankShape.Build(tank, model, new Backwater(tank, drainage, locations, model, levelPool), notes);
        Ways.Connect(locations, drainage, wetFlowsM3s, notes);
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

    private void Correct(IReadOnlyDictionary<Node, TrialRun.Tally> trial)
    {
        double allM3 = trial.Where(entry => entry.Key is not Outfall).Sum(entry => Math.Max(entry.Value.SpilledM3, 0));
        foreach ((Node node, TrialRun.Tally seen) in trial)
        {
            if (!locations.TryGetValue(node, out Location? location))
            {
                if (seen.LimitM3s is null || seen.SpilledM3 < FloodShareMin * allM3)
                    continue;
                locations[node] = location = Manhole(node);
                notes.Add(FloodingNote, node);
            }

            if (seen.LimitM3s is { } limitM3s)
            {
                location.PassOnM3s = limitM3s;
                location.PipeLimitM3s = null;
            }
            else if (!location.IsTank)
            {
                location.PassOnM3s = Math.Max(location.PassOnM3s, seen.PeakM3s);
            }
            else if (location.PipeLimitM3s < seen.PeakM3s)
            {
                location.PipeLimitM3s = seen.PeakM3s;
            }
        }

        if (trial.Count > 0)
            notes.Add("takes what passes an overflow from a run of the model in its own weather, if it spills there");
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
            watched.PassOnM3s = CapacityM3s(watched);
        }

        watched.IsTank = true;
        watched.IsDoubtful = true;
        notes.Add("has no tank to steer, since none drains to a plant, and only watches", node);
    }

    // Finds what each node passes on in heavy rain, and with that the manholes that flood above a throttle.
    private void FollowHeavyRain()
    {
        Dictionary<Node, double> arrivingM3s = [];
        foreach (Node node in drainage.DownstreamFirst.Reverse())
        {
            if (drainage.MainExit(node) is not { } main)
                continue;
            double flowM3s = arrivingM3s.GetValueOrDefault(node) + drainage.OwnLoadAt(node).WetM3s;
            if (locations.TryGetValue(node, out Location? location))
            {
                location.PassOnM3s = CapacityM3s(location);
                if (double.IsPositiveInfinity(location.PassOnM3s))
                {
                    location.PassOnM3s = Math.Max(flowM3s, 0.001);
                    notes.Add("has ideal pumps and outlets of unknown size pass what arrives in 22 mm/h of rain", node);
                }
            }
            else
            {
                location = FindFlooding(node, flowM3s);
            }

            if (location?.IsTank == true)
                location.PipeLimitM3s = PipeLimitM3s(location, main);
            wetFlowsM3s[node] =
                location?.IsTank == true ? location.PipeLimitM3s ?? location.PassOnM3s
                : location is { PassOnShare: > 0 } ? location.PassOnShare * flowM3s
                : Math.Min(flowM3s, location?.PassOnM3s ?? flowM3s);
            arrivingM3s[main.To] = arrivingM3s.GetValueOrDefault(main.To) + wetFlowsM3s[node];
        }
    }

    // Where the manhole behind a gate stands higher than the tank, a narrow pipe holds the water back and nothing
    // floods.
    private double? PipeLimitM3s(Location tank, Passage main)
    {
        if (main is PumpLink || locations.ContainsKey(main.To) || main.To.RimM < tank.CrestM)
        {
            return null;
        }

        double pipesM3s = main.To.Exits.Sum(exit => Hydraulics.FlowM3s(exit, tank.CrestM, model.IsDynamic));
        return pipesM3s > 0 && pipesM3s < tank.PassOnM3s ? pipesM3s : null;
    }

    private static Location Manhole(Node node)
    {
        Location manhole = new(node) { CrestM = node.RimM };
        manhole.Outlets.AddRange(node.Exits);
        return manhole;
    }

    private Location? FindFlooding(Node node, double flowM3s)
    {
        Location manhole = Manhole(node);
        manhole.PassOnM3s = CapacityM3s(manhole);
        if (manhole.PassOnM3s <= 0 || !(manhole.PassOnM3s < ThrottleShare * flowM3s))
            return null;
        notes.Add(
            node.Ponds
                ? "leaves out ponding above a throttle"
                : FloodingNote,
            node
        );
        return node.Ponds ? null : locations[node] = manhole;
    }

    private double CapacityM3s(Location location)
    {
        if (location.Node is Divider divider && location.Spillways.Count > 0)
        {
            if (divider.KeptM3s is { } keptM3s && !location.Outlets.Exists(link => link == divider.Diverted))
                return keptM3s;
            return location.Outlets.Sum(link => Hydraulics.FlowM3s(link, divider.RimM, isDynamic: false));
        }

        // A pump that starts switched off, with nothing to start it, is a standby.
        bool IsIdle(Passage link) =>
            link is PumpLink { StartsOn: false, StartDepthM: 0 } && model.File["CONTROL"].Count == 0;
        if (!location.Outlets.TrueForAll(IsIdle))
        {
            foreach (Passage standby in location.Outlets.Where(IsIdle))
                notes.Add("leaves out pumps that never start", standby);
            location.Outlets.RemoveAll(IsIdle);
        }

        return location.Outlets.Sum(link => Hydraulics.FlowM3s(link, location.CrestM, model.IsDynamic));
    }

    // A throttle pipe carries less where the pipes after it run full too.
    private double SeriesM3s(Location overflow)
    {
        double leastM3s = double.PositiveInfinity;
        double resistance = 0;
        Node at = overflow.Node;
        if (
            !model.IsDynamic
            || at is Divider
            || overflow.Outlets is not [Conduit { Section: { } first } throttle]
            || overflow.CrestM <= throttle.InletM + first.HeightM
        )
        {
            return leastM3s;
        }

        for (
            int pipes = 0;
            pipes < Hydraulics.SeriesMax && drainage.MainExit(at) is Conduit { Section.IsClosed: true } pipe;
            pipes++
        )
        {
            resistance += Hydraulics.Resistance(pipe);
            leastM3s = Math.Min(leastM3s, Hydraulics.PressedM3s(pipe, overflow.CrestM, resistance));
            at = pipe.To;
            if (locations.ContainsKey(at) || at.Exits.Count > 1)
                break;
        }

        return leastM3s;
    }
}
