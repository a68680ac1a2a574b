using System.Runtime.CompilerServices;

namespace TankEdge.Core.Tanks;

public enum OutletKind
{
    /// <summary>A gate whose flow grows with the square root of the head.</summary>
    Orifice,

    /// <summary>A flow regulator that passes its set flow at any head.</summary>
    Throttle,

    /// <summary>Pumps. Their opening is the share of the total capacity that runs.</summary>
    Pumps,
}

/// <summary>The way out of a tank toward the treatment plant: flow = opening × capacity at the level.</summary>
public sealed class Outlet
{
    // A regulator or pump cannot pass its rated flow from a puddle: capacity rises from zero over this depth.
    internal const double PrimingDepthM = 0.05;

    private readonly double ratedHeadM;

    private Outlet(OutletKind kind, double ratedFlowM3s, double ratedLevelM, double invertM)
    {
        Kind = kind;
        RatedFlowM3s = Guard.Positive(ratedFlowM3s);
        InvertM = Guard.NotNegative(invertM);
        ratedHeadM = Guard.Positive(ratedLevelM - invertM);
    }

    public OutletKind Kind { get; }

    /// <summary>The flow when fully open: at the rated level for an orifice, at any level for the others.</summary>
    public double RatedFlowM3s { get; }

    /// <summary>The level below which nothing leaves.</summary>
    public double InvertM { get; }

    public static Outlet Orifice(double openFlowM3s, double atLevelM, double invertM = 0) =>
        new(OutletKind.Orifice, openFlowM3s, atLevelM, invertM);

    public static Outlet Throttle(double flowMaxM3s) => new(OutletKind.Throttle, flowMaxM3s, PrimingDepthM, 0);

    public static Outlet Pumps(double totalFlowM3s) => new(OutletKind.Pumps, totalFlowM3s, PrimingDepthM, 0);

    /// <summary>The same outlet with <paramref name="factor"/> times the capacity.</summary>
    public Outlet Scaled(double factor) => new(Kind, RatedFlowM3s * factor, InvertM + ratedHeadM, InvertM);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CapacityM3sAt(double levelM)
    {
        double relativeHead = (levelM - InvertM) / ratedHeadM;
        if (relativeHead <= 0)
            return 0;
        return RatedFlowM3s * (Kind == OutletKind.Orifice ? Math.Sqrt(relativeHead) : Math.Min(relativeHead, 1));
    }

    /// <summary>The opening that passes a flow at a level, or 1 where the head is too low for it.</summary>
    public double OpeningFor(double flowM3s, double levelM)
    {
        if (flowM3s <= 0)
            return 0;
        double capacityM3s = Kind == OutletKind.Orifice ? CapacityM3sAt(levelM) : RatedFlowM3s;
        return flowM3s < capacityM3s ? flowM3s / capacityM3s : 1;
    }
}
