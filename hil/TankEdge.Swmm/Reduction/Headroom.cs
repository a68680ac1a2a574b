using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// Finds where a rising tank loses water first: at its own crest, or at a weir or manhole that it backs up to.
/// </summary>
internal static class Headroom
{
    private const int NodesMax = 2000;

    /// <summary>Lowers the tank's crest to that level.</summary>
    public static void Limit(Location tank, Dictionary<Node, Location> locations, PlannerNotes notes)
    {
        HashSet<Node> pool = [];
        PriorityQueue<Node, double> rising = new([(tank.Node, tank.Node.FloorM)]);
        Node? leak = null;
        while (
            rising.TryDequeue(out Node? node, out double reachedM) && reachedM < tank.CrestM && pool.Count < NodesMax
        )
        {
            if (!pool.Add(node))
                continue;
            Location? there = locations.GetValueOrDefault(node);
            double weirM = there?.Water is null ? double.PositiveInfinity : there.WaterCrestM;
            double rimM = node.Ponds ? double.PositiveInfinity : node.RimM;
            double leakM = Math.Max(reachedM, Math.Min(weirM, rimM));
            if (node != tank.Node && node is not Outfall && leakM < tank.CrestM)
            {
                leak = node;
                tank.CrestM = leakM;
                tank.Water = weirM <= rimM ? there?.Water : null;
                tank.Overflow = null;
            }

            foreach (Passage entry in node.Entries.Where(entry => entry is not PumpLink && !entry.HasFlapGate))
            {
                rising.Enqueue(
                    entry.From,
                    Math.Max(reachedM, Math.Max(entry.InletM, (entry as Conduit)?.OutletM ?? reachedM))
                );
            }
        }

        if (leak is not null)
            notes.Add("has these tanks full when they back up to a weir or a manhole's rim", tank.Node);
    }
}
