using TankEdge.Core.Problems;

namespace TankEdge.Swmm.Inp;

/// <summary>A part of the model, in SI units. Levels are heights above the model's datum.</summary>
internal abstract class Element(InpRow row)
{
    public InpRow Row => row;

    /// <summary>Its place among the model's nodes, or among its links.</summary>
    public int Index { get; set; }

    public string Name => row.Name;

    public string Quoted => Problem.Quote(Name);
}

internal class Node(InpRow row, double floorM) : Element(row)
{
    public double FloorM => floorM;

    public double DepthM { get; init; }

    /// <summary>How far a sealed manhole's level may rise above its rim.</summary>
    public double SurchargeM { get; init; }

    public double InitialDepthM { get; init; }

    /// <summary>The level of its top. SWMM raises a manhole to the top of its highest pipe, gate or weir.</summary>
    public double TopM =>
        this is StorageUnit && SurchargeM == 0
            ? FloorM + DepthM
            : Exits
                .Where(link => link is not (PumpLink or Orifice { IsInFloor: true }))
                .Concat(Entries.OfType<Conduit>())
                .Select(CrownMOf)
                .Append(FloorM + DepthM)
                .Max();

    /// <summary>The level at which it floods.</summary>
    public double RimM => TopM + (Ponds ? 0 : SurchargeM);

    /// <summary>Where what floods stands until it can come back; 0 if it is lost.</summary>
    public double PondM2 { get; init; }

    public bool Ponds => PondM2 > 0;

    public List<Passage> Entries { get; } = [];

    public List<Passage> Exits { get; } = [];

    public List<DryFlow> DryFlows { get; } = [];

    public List<Subcatchment> Subcatchments { get; } = [];

    /// <summary>
    /// The level of a link's top where it meets this node. SWMM gives a gate one offset at both ends.
    /// </summary>
    public double CrownMOf(Passage link) =>
        (link.Section?.HeightM ?? 0)
        + (
            link.From == this ? link.InletM
            : link is Conduit pipe ? pipe.OutletM
            : FloorM + link.InletM - link.From.FloorM
        );
}

internal sealed class Outfall(InpRow row, double floorM) : Node(row, floorM)
{
    /// <summary>The receiving water's level, by the time and the run's origin. Null for a free fall.</summary>
    public Func<DateTime, DateTime, double>? StageM { get; init; }

    /// <summary>True if its pipe ends at normal depth, and not at the critical one.</summary>
    public bool IsAtNormalDepth { get; init; }

    public bool HasFlapGate { get; init; }
}

internal sealed class StorageUnit(InpRow row, double floorM, Func<double, double> areaM2) : Node(row, floorM)
{
    /// <summary>The share of the potential evaporation that its surface loses.</summary>
    public double EvaporationShare { get; init; }

    /// <summary>How fast water seeps through its floor.</summary>
    public double SeepageMs { get; init; }

    public double AreaM2At(double depthM) => Math.Max(areaM2(depthM), 0);
}

internal sealed class Divider(InpRow row, double floorM) : Node(row, floorM)
{
    /// <summary>What stays in the undiverted link; null if that is all that it can carry.</summary>
    public double? KeptM3s { get; init; }

    /// <summary>What it diverts of a flow; null if it diverts what the other link cannot carry.</summary>
    public Func<double, double>? DivertedM3s { get; init; }

    public Passage? Diverted { get; set; }
}

/// <summary>What SWMM calls a link.</summary>
internal abstract class Passage(InpRow row, Node from, Node to, double inletM) : Element(row)
{
    public Node From { get; protected set; } = from;

    public Node To { get; protected set; } = to;

    /// <summary>The level at which water starts to enter.</summary>
    public double InletM { get; set; } = inletM;

    public CrossSection? Section { get; set; }

    /// <summary>True if nothing flows back through it.</summary>
    public bool HasFlapGate { get; set; }
}

internal sealed class Conduit(InpRow row, Node from, Node to, double inletM, double outletM)
    : Passage(row, from, to, inletM)
{
    public double OutletM { get; set; } = outletM;

    public required double LengthM { get; set; }

    public required double Roughness { get; set; }

    public required double FlowMaxM3s { get; init; }

    /// <summary>Its flow at the start of a run.</summary>
    public double StartM3s { get; init; }

    public double Barrels { get; set; } = 1;

    /// <summary>The shape of its inlet, as SWMM numbers them; 0 unless it is a culvert.</summary>
    public int CulvertCode { get; set; }

    /// <summary>How fast water seeps through its bed.</summary>
    public double SeepageMs { get; set; }

    /// <summary>The local losses, in velocity heads.</summary>
    public (double Entry, double Exit, double Along) LocalLosses { get; set; }

    public double Losses => LocalLosses.Entry + LocalLosses.Exit + LocalLosses.Along;

    /// <summary>Turns a pipe that was drawn against its flow.</summary>
    public void Reverse()
    {
        From.Exits.Remove(this);
        To.Entries.Remove(this);
        (From, To, InletM, OutletM) = (To, From, OutletM, InletM);
        From.Exits.Add(this);
        To.Entries.Add(this);
    }
}

internal sealed class Orifice(InpRow row, Node from, Node to, double inletM) : Passage(row, from, to, inletM)
{
    public required bool IsInFloor { get; init; }

    /// <summary>The time that it takes from shut to open.</summary>
    public required double StrokeS { get; init; }

    public required double Coefficient { get; init; }
}

internal enum WeirKind
{
    Transverse,
    Side,
    Notch,
    Trapezium,
    Road,
}

internal sealed class WeirLink(InpRow row, Node from, Node to, double inletM) : Passage(row, from, to, inletM)
{
    public required WeirKind Kind { get; init; }

    /// <summary>How many of its ends narrow the flow.</summary>
    public required double Contractions { get; init; }

    /// <summary>That of a trapezium's sloping ends.</summary>
    public required double EndCoefficient { get; init; }

    /// <summary>True if it runs as an orifice when its opening is covered, and false if its flow then stays.</summary>
    public required bool Surcharges { get; init; }

    /// <summary>By the head, where a curve replaces <see cref="Coefficient"/>.</summary>
    public Func<double, double>? CoefficientAt { get; init; }

    /// <summary>C in flow = C × length × head^1.5.</summary>
    public required double Coefficient { get; init; }

    /// <summary>Taken halfway up the opening, which makes a notch a rectangle of the same flow when full.</summary>
    public double LengthM => Section?.WidthMAt(Section.HeightM / 2) ?? 0;
}

/// <summary>SWMM's outlet: a flow that follows a rating curve.</summary>
internal sealed class RatedLink(InpRow row, Node from, Node to, double inletM, Func<double, double> flowM3s)
    : Passage(row, from, to, inletM)
{
    /// <summary>True if water that stands behind it lessens the head.</summary>
    public required bool FeelsTailwater { get; init; }

    public double FlowM3sAt(double headM) => Math.Max(flowM3s(headM), 0);
}

internal sealed class PumpLink(InpRow row, Node from, Node to) : Passage(row, from, to, from.FloorM)
{
    /// <summary>Its greatest flow at a lift in m. Infinite for an ideal pump.</summary>
    public required Func<double, double> FlowM3sAt { get; init; }

    /// <summary>Its flow at a depth in its well, a lift and a speed, as its curve gives it.</summary>
    public required Func<double, double, double, double> CurveM3s { get; init; }

    public required bool StartsOn { get; init; }

    /// <summary>0 if the model gives none.</summary>
    public required double StartDepthM { get; init; }

    public required double StopDepthM { get; init; }
}
