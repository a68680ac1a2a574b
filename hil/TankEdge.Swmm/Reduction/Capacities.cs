using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// Finds what each location passes on, and adds the manholes that flood: by formulas for steady flow first, and then by
/// a run of the model.
/// </summary>
internal sealed class Capacities(
    InpModel model,
    Drainage drainage,
    Dictionary<Node, Location> locations,
    PlannerNotes notes
)
{
    // A pipe that takes nearly all that a throttle above it lets through is not another.
    private const double ThrottleShare = 0.9;

    // Of all that overflows in a trial. A manhole that loses less is not worth planning for.
    private const double FloodShareMin = 0.005;
    private const string FloodingNote = "takes manholes that flood for overflows, and has other pipes carry any flow";

    /// <summary>By node, what flows on in heavy rain.</summary>
    public Dictionary<Node, double> WetFlowsM3s { get; } = [];

    public void Find()
    {
        FollowHeavyRain();
        foreach (Location overflow in locations.Values.Where(location => !location.IsTank))
            overflow.PassOnM3s = Math.Min(overflow.PassOnM3s, SeriesM3s(overflow));
        if (locations.Values.Any(location => location.IsTank && !location.Outlets.TrueForAll(link => link is Conduit)))
            Correct(TrialRun.Of(model, drainage, locations));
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
            WetFlowsM3s[node] =
                location?.IsTank == true ? location.PipeLimitM3s ?? location.PassOnM3s
                : location is { PassOnShare: > 0 } ? location.PassOnShare * flowM3s
                : Math.Min(flowM3s, location?.PassOnM3s ?? flowM3s);
            arrivingM3s[main.To] = arrivingM3s.GetValueOrDefault(main.To) + WetFlowsM3s[node];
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
        notes.Add(node.Ponds ? "leaves out ponding above a throttle" : FloodingNote, node);
        return node.Ponds ? null : locations[node] = manhole;
    }

    /// <summary>At its crest, if its outlets discharge freely. Pumps that never start are taken off them.</summary>
    public double CapacityM3s(Location location)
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

    private void Correct(IReadOnlyDictionary<Node, TrialRun.Tally> trial)
    {
        double allM3 = trial.Where(entry => entry.Key is not Outfall).Sum(entry => entry.Value.CausedM3);
        foreach ((Node node, TrialRun.Tally seen) in trial)
        {
            if (!locations.TryGetValue(node, out Location? location))
            {
                if (seen.LimitM3s is null || seen.CausedM3 < FloodShareMin * allM3)
                    continue;
                locations[node] = location = Manhole(node);
                notes.Add(FloodingNote, node);
            }

            if (location.PassOnShare > 0)
            {
                location.PassOnShare = Math.Clamp(seen.Share ?? location.PassOnShare, 0.001, 0.999);
            }
            else if (seen.LimitM3s is { } limitM3s)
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
}
