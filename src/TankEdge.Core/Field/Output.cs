using static TankEdge.Core.Field.PointRole;

namespace TankEdge.Core.Field;

/// <summary>
/// What a site can drive. Each row is the one definition of its point: see <see cref="PointCatalogue"/>. The numbers
/// are stored in journals.
/// </summary>
public enum Output
{
    [Point(SetPoint, "Valve", "", "The valve's opening, from 0, shut, to 1.", Scope = PointScope.Outlet)]
    Valve = 0,

    [Point(Relay, "Pump run", "", "On while the pump is to run.", Scope = PointScope.Pump)]
    PumpRun = 1,

    [Point(SetPoint, "Pump speed", "", "The share of its full flow, from 0 to 1.", Scope = PointScope.Pump)]
    PumpSpeed = 2,

    [Point(Relay, "Heartbeat", "", "Changes state with every healthy cycle, for a hardware watchdog.")]
    Heartbeat = 3,

    [Point(SetPoint, "Oxygen set point", "mg/L", "For a treatment plant's own control of its blowers.")]
    OxygenSetPoint = 4,

    [Point(Relay, "Valve open", "", "On while a valve on relays is to open.", Scope = PointScope.Outlet)]
    ValveOpen = 5,

    [Point(Relay, "Valve close", "", "On while a valve on relays is to close.", Scope = PointScope.Outlet)]
    ValveClose = 6,

    [Point(Relay, "Pump reset", "", "A pulse that resets the drive's fault.", Scope = PointScope.Pump)]
    PumpReset = 7,

    [Point(Relay, "Mixer", "", "On while the mixer is to run.")]
    Mixer = 8,

    [Point(Relay, "Flushing gate", "", "On while the tank's floor is to be flushed.")]
    FlushingGate = 9,
}
