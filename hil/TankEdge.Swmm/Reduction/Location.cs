using TankEdge.Control.Pumps;
using TankEdge.Core.Tanks;
using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Reduction;

/// <summary>A node of the model that becomes a tank or an overflow.</summary>
internal sealed class Location(Node node)
{
    public Node Node => node;

    public bool IsTank { get; set; }

    public string Id { get; set; } = "";

    /// <summary>True where the planner's picture is too far from the model to steer by.</summary>
    public bool IsDoubtful { get; set; }

    /// <summary>The links that lead on toward the plant. There are none only where a model has no way there.</summary>
    public List<Passage> Outlets { get; } = [];

    public List<Passage> Spillways { get; } = [];

    /// <summary>The level at which it spills.</summary>
    public double CrestM { get; set; }

    /// <summary>The outfall that its overflow reaches; null if it floods.</summary>
    public Outfall? Water { get; set; }

    /// <summary>For an off-line tank, the structure in the sewer that fills it.</summary>
    public Location? Diversion { get; set; }

    /// <summary>The most that leaves toward the plant.</summary>
    public double PassOnM3s { get; set; }

    /// <summary>Set where the pipe below a tank carries less than its outlet.</summary>
    public double? PipeLimitM3s { get; set; }

    /// <summary>Null for the plant.</summary>
    public Location? Next { get; set; }

    public double TravelS { get; set; }

    /// <summary>Null for an overflow.</summary>
    public Tank? Tank { get; set; }

    /// <summary>The part of the tank's volume that lies in pipes.</summary>
    public double BackwaterM3 { get; set; }

    public IReadOnlyList<PumpStage> Stages { get; set; } = [];

    /// <summary>The nodes whose inflow gets here before any other location.</summary>
    public List<Node> Drained { get; } = [];

    public List<ImportedCatchment> Catchments { get; } = [];

    public string? Gauge { get; set; }

    /// <summary>True if the model's rules for it need nothing but its own sensors.</summary>
    public bool HasOwnRules { get; set; }
}
