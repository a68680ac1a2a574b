using TankEdge.Control.Actuators;
using TankEdge.Control.Interlocks;
using TankEdge.Control.Pumps;
using TankEdge.Control.Signals;
using TankEdge.Control.Strategies;
using TankEdge.Core.Tanks;

namespace TankEdge.Control;

/// <summary>All that decides how one tank is controlled. The site file's reader checks the ranges.</summary>
public sealed record ControlSettings
{
    public required Tank Tank { get; init; }

    public required IReadOnlyList<SignalSettings> Signals { get; init; }

    public required IReadOnlyList<OutputSettings> Outputs { get; init; }

    public LocalStrategy Strategy { get; init; }

    public ValveSettings Valve { get; init; } = new();

    /// <summary>Set if, and only if, the outlet is pumped.</summary>
    public PumpSettings? Pumps { get; init; }

    public InterlockSettings Interlocks { get; init; } = new();

    /// <summary>How slowly the flow meter trims the outlet's curve; 0 turns the trim off.</summary>
    public double FlowIntegralS { get; init; } = 600;

    public double ReportEveryS { get; init; } = 10;

    /// <summary>No plan holds for longer, whatever lease it names.</summary>
    public double LeaseMaxS { get; init; } = 3600;

    public double ManualMaxS { get; init; } = 24 * 3600;

    /// <summary>The valve's opening when nothing better is known, within the interlocks' limits.</summary>
    internal double SafeOpening =>
        Math.Clamp(Valve.SafeOpening ?? Tank.StaticOpening, Interlocks.OpeningMin, Interlocks.OpeningMax);
}
