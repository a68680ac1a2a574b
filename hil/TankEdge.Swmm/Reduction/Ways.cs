using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>Tells each location where its water and its overflow go, and what drains to it.</summary>
internal static class Ways
{
    /// <param name="flowsM3s">By node, the flow that sets the speed below it.</param>
    public static void Connect(
        Dictionary<Node, Location> locations,
        Drainage drainage,
        Dictionary<Node, double> flowsM3s,
        PlannerNotes notes
    )
    {
        Dictionary<Node, (Location? Location, double TravelS)> reached = [];
        foreach (Node node in drainage.DownstreamFirst)
        {
            (Location? next, double travelS) = drainage.MainExit(node) is { } main
                ? (reached[main.To].Location, reached[main.To].TravelS + Hydraulics.TravelS(main, flowsM3s[node]))
                : (null, 0);
            if (locations.TryGetValue(node, out Location? here))
            {
                here.Next = next;
                here.TravelS = travelS;
            }

            reached[node] = here is null ? (next, travelS) : (here, 0);
            if (node.DryFlows.Count + node.Subcatchments.Count == 0)
                continue;
            if (reached[node].Location is { } location)
                location.Drained.Add((node, reached[node].TravelS));
            else
                notes.Add("leaves out inflows that reach a plant without passing a tank or overflow", node);
        }

        foreach (Location location in locations.Values)
        {
            if (location.Overflow is { } exit && reached.TryGetValue(exit.To, out var side))
                Divert(location, side.Location, notes);
        }
    }

    // A basin takes all until it is full, but a pipe does not: with a weir above it, the weir is what counts.
    private static void Divert(Location location, Location? side, PlannerNotes notes)
    {
        Location? at = side;
        while (at is { IsDiverted: true } && at != location)
            at = at.Side;
        if (at == location || (location.Water is not null && side?.IsTank != true))
        {
            notes.Add("has all that overflows here spill, though some stays in the sewer", location.Node);
            return;
        }

        location.IsDiverted = true;
        location.Side = side;
    }
}
