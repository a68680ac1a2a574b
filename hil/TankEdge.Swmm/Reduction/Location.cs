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

    /// <summary>The level at which it overflows.</summary>
    public double CrestM { get; set; }

    /// <summary>The lowest of its spillways; null if it floods first.</summary>
    public Passage? Overflow { get; set; }

    /// <summary>The outfall that the lowest of its spillways to a receiving water reaches, if any.</summary>
    public Outfall? Water { get; set; }

    /// <summary>The level at which it spills there.</summary>
    public double WaterCrestM { get; set; } = double.PositiveInfinity;

    /// <summary>True if its overflow stays in the sewer.</summary>
    public bool IsDiverted { get; set; }

    /// <summary>What gets that overflow; null for the plant.</summary>
    public Location? Side { get; set; }

    /// <summary>For a split, the share of any flow that goes on; otherwise 0.</summary>
    public double PassOnShare { get; set; }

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

    /// <summary>True if an interlock is to open its outlet when it is nearly full.</summary>
    public bool OpensWhenHigh { get; set; }

    public IReadOnlyList<PumpStage> Stages { get; set; } = [];

    /// <summary>The nodes whose inflow gets here before any other location, and how long it takes.</summary>
    public List<(Node Node, double TravelS)> Drained { get; } = [];

    public List<ImportedCatchment> Catchments { get; } = [];

    public string? Gauge { get; set; }

    /// <summary>True if the model's rules for it need nothing but its own sensors.</summary>
    public bool HasOwnRules { get; set; }
}
