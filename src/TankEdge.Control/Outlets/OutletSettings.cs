using TankEdge.Control.Actuators;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Pumps;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Outlets;

/// <summary>How one outlet is driven and protected.</summary>
public sealed record OutletSettings
{
    public ValveSettings Valve { get; init; } = new();

    /// <summary>Set if, and only if, the outlet is pumped.</summary>
    public PumpSettings? Pumps { get; init; }

    public InterlockSettings Interlocks { get; init; } = new();

    /// <summary>How slowly the flow meter trims the outlet's curve; 0 turns the trim off.</summary>
    public double FlowIntegralS { get; init; } = 600;
}

/// <summary>One outlet of a site, whether it is the only one or one of several.</summary>
/// <param name="Owner">The owner of its points. Null for a tank's only outlet.</param>
/// <param name="Tank">The tank with this outlet alone.</param>
public sealed record SiteOutlet(PointOwner? Owner, Tank Tank, OutletSettings Settings)
{
    /// <summary>
    /// The least that it can deliver short of nothing: one pump at its lowest speed, or 0 for a valve.
    /// </summary>
    public double LeastFlowM3s =>
        Settings.Pumps is { } pumps
            ? Tank.Outlet.RatedFlowM3s
                / pumps.Stages.Count
                * pumps.SpeedMin
                * Enumerable.Range(0, pumps.Count).Min(pumps.SizeOf)
            : 0;

    /// <summary>The valve's opening when nothing better is known, within the interlocks' limits.</summary>
    internal double SafeOpening =>
        Math.Clamp(
            Settings.Valve.SafeOpening ?? Tank.StaticOpening,
            Settings.Interlocks.OpeningMin,
            Settings.Interlocks.OpeningMax
        );
}
