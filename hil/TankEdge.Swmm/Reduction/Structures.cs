using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// Decides what each further exit of a node is: a second way to the same place, an overflow, or a branch that takes its
/// share of any flow.
/// </summary>
internal sealed class Structures
{
    /// <summary>The least height of a crest above the way on.</summary>
    public const double CrestMinM = 0.1;

    // Some programs export every manhole as a storage unit.
    private const double ManholeMaxM2 = 10;

    // The depth at which the branches of a split are compared.
    private const double SplitDepthM = 0.3;

    private readonly Drainage drainage;
    private readonly bool isDynamic;
    private readonly PlannerNotes notes;
    private readonly Dictionary<Node, Location> found = [];

    // The first tank at or below each node; null for the plant.
    private readonly Dictionary<Node, Node?> tankBelow = [];

    private Structures(Drainage drainage, bool isDynamic, PlannerNotes notes)
    {
        this.isDynamic = isDynamic;
        this.drainage = drainage;
        this.notes = notes;
    }

    /// <summary>The tanks, and the nodes with an overflow or a split.</summary>
    public static Dictionary<Node, Location> Find(Drainage drainage, bool isDynamic, PlannerNotes notes) =>
        new Structures(drainage, isDynamic, notes).FindAll();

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
            bool isHigh =
                heightM >= CrestMinM && (exit is WeirLink || main is PumpLink || heightM > tank.Node.DepthM / 2);
            if (exit == main || (LeadsOn(exit, main) && !isHigh))
            {
                tank.Outlets.Add(exit);
            }
            else if (IsBranch(exit, main))
            {
                LeaveOut(tank, exit);
            }
            else
            {
                Spill(tank, exit);
            }
        }
    }

    private void SortExits(Node node, Passage main)
    {
        Location structure = new(node) { CrestM = double.PositiveInfinity };
        List<Passage> branches = [];
        foreach (Passage exit in node.Exits)
        {
            if (LeadsOn(exit, main))
            {
                structure.Outlets.Add(exit);
                if (exit != main)
                    notes.Add("takes parallel and meshed links that lead to the same tank for one way", exit);
            }
            else if (IsBranch(exit, main))
            {
                branches.Add(exit);
            }
            else
            {
                Spill(structure, exit);
            }
        }

        if (structure.Spillways.Count > 0)
            branches.ForEach(branch => LeaveOut(structure, branch));
        else if (branches.Count > 0)
            Split(structure, branches, main);
        if (structure.Spillways.Count > 0)
            found[node] = structure;
    }

    private bool LeadsOn(Passage exit, Passage main) =>
        drainage.ReachesPlant(exit.To) && tankBelow[exit.To] == tankBelow[main.To];

    // A gate or a pipe at the floor takes its share of any flow, which an overflow does not. The dynamic wave
    // takes a divider for a junction.
    private bool IsBranch(Passage exit, Passage main) =>
        (isDynamic || exit.From is not Divider)
        && exit is not WeirLink
        && CrestMOf(exit) < main.InletM + (CrestMinM / 2);

    private static double CrestMOf(Passage exit) =>
        exit is PumpLink pump
            ? pump.InletM + (pump.StartDepthM > 0 ? pump.StartDepthM : pump.From.DepthM)
            : Drainage.SillM(exit);

    private void LeaveOut(Location location, Passage branch)
    {
        notes.Add("leaves out these branches, which take a share of any flow", branch);
        location.IsDoubtful = true;
    }

    private void Split(Location split, List<Passage> branches, Passage main)
    {
        double FlowM3s(Passage link) =>
            Math.Clamp(Hydraulics.FlowM3s(link, main.InletM + SplitDepthM, isDynamic: false), 1e-6, 1e3);
        double onM3s = split.Outlets.Sum(FlowM3s);
        split.PassOnShare = Math.Clamp(onM3s / (onM3s + branches.Sum(FlowM3s)), 0.001, 0.999);
        branches.ForEach(branch => Spill(split, branch));
        notes.Add("has these split any flow by a fixed share", split.Node);
    }

    private void Spill(Location location, Passage exit)
    {
        double crestM = CrestMOf(exit);
        if (exit is PumpLink)
            notes.Add("takes storm pumps for overflows at their start depth, without a limit", exit);
        location.Spillways.Add(exit);
        if (crestM < location.CrestM)
        {
            location.CrestM = crestM;
            location.Overflow = exit;
        }

        if (crestM < location.WaterCrestM && !drainage.ReachesPlant(exit.To))
        {
            location.WaterCrestM = crestM;
            location.Water = drainage.OutfallOf(exit.To);
        }
    }
}
