using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// Decides what each further exit of a node is: a second way to the same place, an overflow, the inlet of an off-line
/// tank, or a branch that is left out.
/// </summary>
internal sealed class Structures
{
    /// <summary>The least height of a crest above the way on.</summary>
    public const double CrestMinM = 0.1;

    // Some programs export every manhole as a storage unit.
    private const double ManholeMaxM2 = 10;

    private readonly Drainage drainage;
    private readonly PlannerNotes notes;
    private readonly Dictionary<Node, Location> found = [];

    // The first tank at or below each node; null for the plant.
    private readonly Dictionary<Node, Node?> tankBelow = [];

    private Structures(Drainage drainage, PlannerNotes notes)
    {
        this.drainage = drainage;
        this.notes = notes;
    }

    /// <summary>The tanks, and the nodes with an overflow or a diversion.</summary>
    public static Dictionary<Node, Location> Find(Drainage drainage, PlannerNotes notes) =>
        new Structures(drainage, notes).FindAll();

    private Dictionary<Node, Location> FindAll()
    {
        HashSet<Node> tanks =
        [
            .. drainage
                .DownstreamFirst.OfType<StorageUnit>()
                .Where(IsTank)
                .OrderByDescending(unit => drainage.ShareAt(unit))
                .Take(TankTree.TanksMax),
        ];
        foreach (Node node in drainage.DownstreamFirst)
        {
            if (tanks.Contains(node))
            {
                found[node] = new Location(node) { IsTank = true, CrestM = node.FloorM + node.DepthM };
            }
            else if (node is StorageUnit)
            {
                notes.Add(
                    "takes these storage units for manholes, or for a part of the tank that they back up from",
                    node
                );
            }

            tankBelow[node] =
                found.ContainsKey(node) ? node
                : drainage.MainExit(node) is { } main ? tankBelow[main.To]
                : null;
        }

        foreach (Node node in drainage.DownstreamFirst)
        {
            if (drainage.MainExit(node) is not { } main)
                continue;
            if (found.TryGetValue(node, out Location? tank))
                SortTankExits(tank, main);
            else if (node.Exits.Count > 1)
                SortExits(node, main);
        }

        return found;
    }

    private bool IsTank(StorageUnit unit) =>
        unit.DepthM >= CrestMinM
        && drainage.MainExit(unit) is { } main
        && !drainage.IsTurned(main)
        && (unit.AreaM2At(unit.DepthM / 2) > ManholeMaxM2 || !unit.Exits.TrueForAll(exit => exit is Conduit));

    private void SortTankExits(Location tank, Passage main)
    {
        foreach (Passage exit in tank.Node.Exits)
        {
            double heightM = exit.InletM - main.InletM;
            if (exit == main)
            {
                tank.Outlets.Add(exit);
            }
            else if (!drainage.ReachesPlant(exit.To) || tankBelow[exit.To] != tankBelow[main.To])
            {
                Spill(tank, exit, main);
            }
            else if (heightM >= CrestMinM && (exit is WeirLink || main is PumpLink || heightM > tank.Node.DepthM / 2))
            {
                Spill(tank, exit, main);
            }
            else
            {
                tank.Outlets.Add(exit);
            }
        }
    }

    private void SortExits(Node node, Passage main)
    {
        Location structure = new(node) { CrestM = double.PositiveInfinity };
        bool fillsTank = false;
        foreach (Passage exit in node.Exits)
        {
            if (!drainage.ReachesPlant(exit.To))
            {
                Spill(structure, exit, main);
            }
            else if (tankBelow[exit.To] == tankBelow[main.To])
            {
                structure.Outlets.Add(exit);
                if (exit != main)
                    notes.Add("takes parallel and meshed links that lead to the same tank for one way", exit);
            }
            else if (
                tankBelow[exit.To] is { } unit
                && ReturnsBeside(unit, main)
                && (found[unit].Diversion ?? structure) == structure
                && (!fillsTank || found[unit].Diversion == structure)
            )
            {
                Spill(structure, exit, main);
                if (!structure.Spillways.Contains(exit))
                    continue;
                found[unit].Diversion = structure;
                fillsTank = true;
            }
            else
            {
                Spill(structure, exit, main);
            }
        }

        if (fillsTank && structure.Water is not null)
            notes.Add("takes the overflow at an off-line tank's inlet for that tank's", node);
        if (structure.Spillways.Count > 0)
            found[node] = structure;
    }

    private bool ReturnsBeside(Node tank, Passage main) =>
        drainage.MainExit(tank) is { } back && tankBelow[back.To] == tankBelow[main.To];

    private void Spill(Location location, Passage exit, Passage main)
    {
        double crestM = exit is PumpLink ? exit.InletM : Drainage.SillM(exit);
        if (exit is PumpLink pump)
        {
            crestM += pump.StartDepthM > 0 ? pump.StartDepthM : pump.From.DepthM;
            notes.Add("takes storm pumps for overflows at their start depth, without a limit", exit);
        }

        // A gate or a branch at the floor takes its share of any flow, which an overflow does not.
        if (location.Node is not Divider && exit is not WeirLink && crestM < main.InletM + (CrestMinM / 2))
        {
            notes.Add("leaves out these branches, which take a share of any flow", exit);
            location.IsDoubtful = true;
            return;
        }

        location.Spillways.Add(exit);
        location.CrestM = Math.Min(location.CrestM, crestM);
        location.Water ??= drainage.ReachesPlant(exit.To) ? null : drainage.OutfallOf(exit.To);
    }
}
