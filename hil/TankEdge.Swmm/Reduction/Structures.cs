using TankEdge.Core.Problems;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>
/// Decides what each further exit of a node is: a second way to the same place, an overflow, the inlet of an off-line
/// tank, or a split that a tree cannot hold.
/// </summary>
internal sealed class Structures
{
    /// <summary>The least height of a crest above the way on.</summary>
    public const double CrestMinM = 0.1;

    // Some programs export every manhole as a storage unit.
    private const double ManholeMaxM2 = 10;

    private readonly Drainage drainage;
    private readonly Notes notes;
    private readonly Dictionary<Node, Location> found = [];

    // The first tank at or below each node; null for the plant.
    private readonly Dictionary<Node, Node?> tankBelow = [];

    private Structures(Drainage drainage, Notes notes)
    {
        this.drainage = drainage;
        this.notes = notes;
    }

    /// <summary>The tanks, and the nodes with an overflow or a diversion.</summary>
    /// <exception cref="InputException">The sewer splits or loops.</exception>
    public static Dictionary<Node, Location> Find(Drainage drainage, Notes notes) =>
        new Structures(drainage, notes).FindAll();

    private Dictionary<Node, Location> FindAll()
    {
        foreach (Node node in drainage.DownstreamFirst)
        {
            if (
                node is StorageUnit unit
                && (unit.AreaM2At(unit.DepthM / 2) > ManholeMaxM2 || !unit.Exits.TrueForAll(exit => exit is Conduit))
            )
            {
                found[node] = new Location(node) { IsTank = true, CrestM = node.FloorM + node.DepthM };
            }
            else if (node is StorageUnit)
            {
                notes.Add(
                    $"Storage units of up to {ManholeMaxM2} m² that drain through pipes count as manholes",
                    node.Name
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

    private void SortTankExits(Location tank, Passage main)
    {
        double lowestM = tank.Node.Exits.Where(exit => drainage.ReachesPlant(exit.To)).Min(exit => exit.InletM);
        foreach (Passage exit in tank.Node.Exits)
        {
            double heightM = exit.InletM - lowestM;
            if (!drainage.ReachesPlant(exit.To))
            {
                Spill(tank, exit, main);
            }
            else if (tankBelow[exit.To] != tankBelow[main.To])
            {
                throw Split(exit, main);
            }
            else if (heightM >= CrestMinM && (exit is WeirLink || main is PumpLink || heightM > tank.Node.DepthM / 2))
            {
                Spill(tank, exit, main);
                notes.Add(
                    "What leaves a tank by these high exits counts as overflow, though the model keeps it in the sewer",
                    exit.Name
                );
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
                    notes.Add("Parallel and meshed links that lead to the same tank count as one way", exit.Name);
            }
            else if (
                tankBelow[exit.To] is { } unit
                && ReturnsBeside(unit, main)
                && (found[unit].Diversion ?? structure) == structure
                && (!fillsTank || found[unit].Diversion == structure)
            )
            {
                found[unit].Diversion = structure;
                fillsTank = true;
                Spill(structure, exit, main);
            }
            else
            {
                throw Split(exit, main);
            }
        }

        if (fillsTank && structure.Water is not null)
            notes.Add("The overflow at an off-line tank's inlet counts as that tank's", node.Name);
        if (structure.Spillways.Count > 0)
            found[node] = structure;
    }

    private bool ReturnsBeside(Node tank, Passage main) =>
        drainage.MainExit(tank) is { } back && tankBelow[back.To] == tankBelow[main.To];

    private void Spill(Location location, Passage exit, Passage main)
    {
        double crestM = exit.InletM;
        if (exit is PumpLink pump)
        {
            crestM += pump.StartDepthM > 0 ? pump.StartDepthM : pump.From.DepthM;
            notes.Add("Storm pumps count as overflows at their start depth, without a limit", exit.Name);
        }

        // A gate or a branch at the floor takes its share of any flow, which an overflow does not.
        if (location.Node is not Divider && exit is not WeirLink && crestM < main.InletM + (CrestMinM / 2))
            throw Split(exit, main);
        location.Spillways.Add(exit);
        location.CrestM = Math.Min(location.CrestM, crestM);
        location.Water ??= drainage.ReachesPlant(exit.To) ? null : drainage.OutfallOf(exit.To);
    }

    private InputException Split(Passage exit, Passage main)
    {
        List<Node> path = [exit.From, exit.To];
        while (path[^1] != exit.From && drainage.MainExit(path[^1]) is { } next)
            path.Add(next.To);
        string Goal(Passage link) => (tankBelow.GetValueOrDefault(link.To) ?? drainage.OutfallOf(link.To)).Quoted;
        return path[^1] == exit.From
            ? Drainage.Loop(exit, path)
            : exit.Row.Refuse(
                $"The sewer splits at {exit.From.Quoted}: this link leads to {Goal(exit)}, "
                    + $"and {main.Quoted} to {Goal(main)}. Each place can have one way on and an overflow above it.",
                "Remove the lesser branch from a copy of the model, or lead it over a weir to an outfall."
            );
    }
}
