using TankEdge.Swmm.Inp;

namespace TankEdge.Swmm.Hydraulics;

/// <summary>A flow, and how it changes with the level at each end.</summary>
/// <param name="ByFrom">Never negative.</param>
/// <param name="ByTo">Never positive.</param>
internal readonly record struct FlowSlopes(double FlowM3s, double ByFrom, double ByTo)
{
    /// <summary>The same flow as its other end sees it.</summary>
    public FlowSlopes Reversed => new(-FlowM3s, -ByTo, -ByFrom);
}

/// <summary>How one link's flow follows from the levels at its ends.</summary>
internal abstract class LinkLaw(Passage link)
{
    public Passage Link => link;

    /// <summary>A gate's share of its height, or a pump's speed. At 0 nothing flows.</summary>
    public virtual double Setting { get; set; } = 1;

    protected bool FlowsForward { get; } = IsRoad(link) || link.From is not Outfall { HasFlapGate: true };

    protected bool FlowsBack { get; } = LetsBack(link);

    /// <summary>True unless a flap gate keeps water from running against the link's direction.</summary>
    public static bool LetsBack(Passage link) =>
        IsRoad(link) || (!link.HasFlapGate && link.To is not Outfall { HasFlapGate: true });

    /// <summary>Is told at the start of each step where the last one ended.</summary>
    public virtual void Begin(double fromM, double toM, double flowM3s, double stepS) { }

    public abstract FlowSlopes At(double fromM, double toM);

    // No flap gate holds back what runs over a road.
    private static bool IsRoad(Passage link) => link is WeirLink { Kind: WeirKind.Road };
}
