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

/// <summary>
/// The way out of a tank toward the treatment plant: flow = opening × capacity at the level. It may stand for several
/// outlets side by side, its <see cref="Parts"/>, so that a model which needs only their sum need not know of them.
/// </summary>
public sealed class Outlet
{
    // A regulator or pump cannot pass its rated flow from a puddle: capacity rises from zero over this depth.
    internal const double PrimingDepthM = 0.05;

    private readonly double ratedHeadM;
    private readonly TankOutlet[] parts = [];

    private Outlet(OutletKind kind, double ratedFlowM3s, double ratedLevelM, double invertM)
    {
        Kind = kind;
        RatedFlowM3s = Guard.Positive(ratedFlowM3s);
        InvertM = Guard.NotNegative(invertM);
        ratedHeadM = Guard.Positive(ratedLevelM - invertM);
    }

    private Outlet(TankOutlet[] parts)
    {
        this.parts = parts;
        Kind =
            parts.Any(part => part.Outlet.Kind == OutletKind.Orifice) ? OutletKind.Orifice
            : parts.All(part => part.Outlet.Kind == OutletKind.Pumps) ? OutletKind.Pumps
            : OutletKind.Throttle;
        RatedFlowM3s = parts.Sum(part => part.Outlet.RatedFlowM3s);
        InvertM = parts.Min(part => part.Outlet.InvertM);
    }

    /// <summary>Several outlets count as an orifice if any is one, since their flow then grows with the head.</summary>
    public OutletKind Kind { get; }

    /// <summary>
    /// The outlets that this one stands for, in the order in which they are used. Empty for a single one.
    /// </summary>
    public IReadOnlyList<TankOutlet> Parts => parts;

    /// <summary>The flow when fully open: at the rated level for an orifice, at any level for the others.</summary>
    public double RatedFlowM3s { get; }

    /// <summary>The level below which nothing leaves.</summary>
    public double InvertM { get; }

    public static Outlet Orifice(double openFlowM3s, double atLevelM, double invertM = 0) =>
        new(OutletKind.Orifice, openFlowM3s, atLevelM, invertM);

    public static Outlet Throttle(double flowMaxM3s) => new(OutletKind.Throttle, flowMaxM3s, PrimingDepthM, 0);

    public static Outlet Pumps(double totalFlowM3s) => new(OutletKind.Pumps, totalFlowM3s, PrimingDepthM, 0);

    /// <summary>The same outlet with <paramref name="factor"/> times the capacity.</summary>
    public Outlet Scaled(double factor) =>
        parts.Length == 0
            ? new(Kind, RatedFlowM3s * factor, InvertM + ratedHeadM, InvertM)
            : new([.. parts.Select(part => part with { Outlet = part.Outlet.Scaled(factor) })]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CapacityM3sAt(double levelM)
    {
        if (parts.Length > 0)
            return CapacityOfPartsM3sAt(levelM);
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

    /// <summary>The one opening that passes what the <see cref="Parts"/> pass at their own openings.</summary>
    /// <param name="openings">One for each part, or the only one of a single outlet.</param>
    public double OpeningOf(ReadOnlySpan<double> openings, double levelM)
    {
        if (parts.Length == 0)
            return openings[0];

        // From a dry tank nothing flows, so the rated flows stand in.
        bool isDry = CapacityOfPartsM3sAt(levelM) <= 0;
        double flowM3s = 0;
        double capacityM3s = 0;
        for (int part = 0; part < parts.Length; part++)
        {
            Outlet outlet = parts[part].Outlet;
            double partM3s = isDry ? outlet.RatedFlowM3s : outlet.CapacityM3sAt(levelM);
            flowM3s += openings[part] * partM3s;
            capacityM3s += partM3s;
        }

        return flowM3s / capacityM3s;
    }

    internal static Outlet Together(IEnumerable<TankOutlet> parts) => new([.. parts]);

    private double CapacityOfPartsM3sAt(double levelM)
    {
        double capacityM3s = 0;
        foreach (TankOutlet part in parts)
            capacityM3s += part.Outlet.CapacityM3sAt(levelM);
        return capacityM3s;
    }
}
