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

    /// <summary>The level at which it floods. SWMM raises a manhole to the crown of its highest pipe.</summary>
    public double RimM =>
        SurchargeM
        + Exits
            .Concat(Entries)
            .OfType<Conduit>()
            .Select(pipe => (pipe.From == this ? pipe.InletM : pipe.OutletM) + (pipe.Section?.HeightM ?? 0))
            .Append(FloorM + DepthM)
            .Max();

    /// <summary>True if what floods comes back.</summary>
    public bool Ponds { get; init; }

    public List<Passage> Entries { get; } = [];

    public List<Passage> Exits { get; } = [];

    public List<DryFlow> DryFlows { get; } = [];

    public List<Subcatchment> Subcatchments { get; } = [];
}

internal sealed class Outfall(InpRow row, double floorM) : Node(row, floorM);

internal sealed class StorageUnit(InpRow row, double floorM, Func<double, double> areaM2) : Node(row, floorM)
{
    public double AreaM2At(double depthM) => Math.Max(areaM2(depthM), 0);
}

internal sealed class Divider(InpRow row, double floorM) : Node(row, floorM)
{
    /// <summary>What stays in the undiverted link; null if that is all that it can carry.</summary>
    public double? KeptM3s { get; init; }

    public Passage? Diverted { get; set; }
}

/// <summary>What SWMM calls a link.</summary>
internal abstract class Passage(InpRow row, Node from, Node to, double inletM) : Element(row)
{
    public Node From { get; protected set; } = from;

    public Node To { get; protected set; } = to;

    /// <summary>The level at which water starts to enter.</summary>
    public double InletM { get; protected set; } = inletM;

    public CrossSection? Section { get; set; }
}

internal sealed class Conduit(InpRow row, Node from, Node to, double inletM, double outletM)
    : Passage(row, from, to, inletM)
{
    public double OutletM { get; private set; } = outletM;

    public required double LengthM { get; init; }

    public required double Roughness { get; init; }

    public required double FlowMaxM3s { get; init; }

    public double Barrels { get; set; } = 1;

    /// <summary>The local losses, in velocity heads.</summary>
    public double Losses { get; set; }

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

    public required double Coefficient { get; init; }
}

internal sealed class WeirLink(InpRow row, Node from, Node to, double inletM) : Passage(row, from, to, inletM)
{
    /// <summary>C in flow = C × length × head^1.5.</summary>
    public required double Coefficient { get; init; }

    /// <summary>Taken halfway up the opening, which makes a notch a rectangle of the same flow when full.</summary>
    public double LengthM => Section?.WidthMAt(Section.HeightM / 2) ?? 0;
}

/// <summary>SWMM's outlet: a flow that follows a rating curve.</summary>
internal sealed class RatedLink(InpRow row, Node from, Node to, double inletM, Func<double, double> flowM3s)
    : Passage(row, from, to, inletM)
{
    public double FlowM3sAt(double headM) => Math.Max(flowM3s(headM), 0);
}

internal sealed class PumpLink(InpRow row, Node from, Node to) : Passage(row, from, to, from.FloorM)
{
    /// <summary>Its greatest flow at a lift in m. Infinite for an ideal pump.</summary>
    public required Func<double, double> FlowM3sAt { get; init; }

    public required bool StartsOn { get; init; }

    /// <summary>0 if the model gives none.</summary>
    public required double StartDepthM { get; init; }

    public required double StopDepthM { get; init; }
}
