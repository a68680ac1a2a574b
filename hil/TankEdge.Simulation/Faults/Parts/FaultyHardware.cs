using TankEdge.Core.Field;
using TankEdge.Core.Tanks;
using TankEdge.Simulation.Plant;

namespace TankEdge.Simulation.Faults.Parts;

/// <summary>Breaks and mends a simulated site's sensors, valves, pumps, supply and PLC.</summary>
internal static class FaultyHardware
{
    /// <param name="changed">The fault that has just begun or ended.</param>
    public static void Follow(SimulatedSite site, ActiveFaults faults, Fault changed)
    {
        if (changed.HitsSensor)
        {
            Fault? reading = faults.All.LastOrDefault(one => one.HitsSensor && one.SensorPoint == changed.SensorPoint);
            SetSensor(site, changed.SensorPoint, reading);
            return;
        }

        Fault? holding = faults.All.LastOrDefault(one =>
            one.Kind == changed.Kind && one.Outlet == changed.Outlet && (!one.HitsPump || one.Size == changed.Size)
        );
        bool holds = holding is not null;
        SimulatedOutlet outlet = site.OutletOf(changed.Outlet);
        SimulatedPump Pump() => outlet.Pumps[(int)changed.Size - 1];
        switch (changed.Kind)
        {
            case FaultKind.ValveStuck:
                outlet.IsJammed = holds;
                break;
            case FaultKind.OutletBlocked:
                outlet.Block(Math.Abs(holding?.Size ?? 0), isLoose: holding?.Size > 0);
                break;
            case FaultKind.PumpTripped:
                Pump().IsTripped = holds;
                break;
            case FaultKind.DriveFault:
                Pump().HasDriveFault = holds;
                break;
            case FaultKind.PumpRagged:
                Pump().IsRagged = holds;
                break;
            case FaultKind.PumpWelded:
                Pump().IsWelded = holds;
                break;
            case FaultKind.MainsLost:
                site.Supply =
                    holding is null ? Supply.Mains
                    : holding.Size > 0 ? Supply.Generator
                    : Supply.None;
                break;
            case FaultKind.PlcStopped:
                site.Faults.IsPlcStopped = holds;
                break;
            case FaultKind.PanelManual:
                site.IsPanelOnManual = holds;
                break;
            case FaultKind.RiverHigh:
                site.IsRiverHigh = holds;
                break;
        }
    }

    private static void SetSensor(SimulatedSite site, InputPoint sensor, Fault? fault)
    {
        SensorState? state = fault?.Kind switch
        {
            FaultKind.SensorDead => fault.Size > 0 ? SensorState.Dead : SensorState.Silent,
            FaultKind.SensorFrozen => SensorState.Frozen,
            FaultKind.SensorNoisy => SensorState.Noisy,
            FaultKind.SensorDrifting => SensorState.Drifting,
            FaultKind.SensorSaturated => SensorState.Saturated,
            FaultKind.SensorErrorCode => SensorState.ErrorCode,
            FaultKind.SensorRipple => SensorState.Rippling,
            _ => null,
        };
        double scale = state == SensorState.ErrorCode ? 1 : RangeOf(sensor.Kind, site.Site.Control.Tank);
        site.Faults.Set(sensor, state, (fault?.Size ?? 0) * scale);
    }

    private static double RangeOf(Input sensor, Tank tank) =>
        sensor switch
        {
            Input.Level or Input.SecondLevel or Input.DownstreamLevel => tank.Storage.DepthM,
            Input.Outflow or Input.SewerFlow => tank.Outlet.RatedFlowM3s * 1000,
            Input.ValvePosition => 1,
            _ => 10,
        };
}
