using TankEdge.Control.Interlocks;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Plant;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// The true flows keep a tank's permit whenever its edge is free to act, under any plan or remote command. A level that
/// has plainly failed is no excuse for a valve, and neither is a failed flow meter.
/// </summary>
internal sealed class PermitCheck(FaultRun run, FaultyEdge edge) : ICheck
{
    // A valve needs a stroke. Pumps need long enough to try each in turn, with its rest.
    private const double ValveGraceS = 600;
    private const double PumpGraceS = 2400;

    // A blockage teaches the flow loop, and a trip makes a pump wait, for about this long.
    private const double AfterEffectS = 3600;

    private readonly Tank tank = edge.Site.Site.Control.Tank;
    private readonly PermitTally? truth = run.World.Tallies.Permits[run.Setup.Scenario.Network.IndexOf(edge.Id)];
    private readonly bool hasPumps = edge.Site.Outlets.Any(outlet => outlet.Pumps.Length > 0);
    private double freeS;
    private double sightedS;

    public void AtCycle()
    {
        if (tank.Permit is not { } permit || truth is null)
            return;
        freeS = IsFreeToAct(permit) ? freeS + run.CycleS : 0;
        sightedS = freeS > 0 && edge.IsSound(run, Input.Level, 0) ? sightedS + run.CycleS : 0;
        double graceS = (hasPumps ? PumpGraceS : ValveGraceS) + (2 * run.CycleS);
        if (Math.Min(truth.PassForwardShortS, freeS) > graceS)
            run.Break(Promise.Permits, edge, "The tank spills, and passes forward less than its permit demands.");
        if (Math.Min(truth.FlowMinShortS, freeS) > graceS)
            run.Break(Promise.Permits, edge, "The tank holds water, and sends less than its permit's least flow.");
        if (truth.OverdueS > graceS && sightedS > permit.EmptyWithinS + truth.OverdueS)
            run.Break(Promise.Permits, edge, "The tank is not empty within the time of its permit.");
    }

    private bool IsFreeToAct(Permit permit) =>
        edge.Node is not null
        && tank is { Controlled: true, BypassM3s: null }
        && !edge.Site.Site.Control.Shadow
        && !edge.Site.Faults.IsPlcStopped
        && !edge.Faults.Has(FaultKind.PanelManual)
        && run.Setup.Scenario.Imperfections.ModelError == 0
        && run.NowS - edge.LastBlockedS > AfterEffectS
        && !edge.MayBeMisled(run, Input.Level)
        && edge.Site.Outlets.All(outlet => IsSound(outlet) && !MayBeLimited(outlet, permit));

    // Pumps do not run on a guess, so they need their level and their floats.
    private bool IsSound(SimulatedOutlet outlet) =>
        !outlet.IsJammed
        && !edge.MayBeMisled(run, Input.Outflow, outlet.Believed.Owner)
        && !edge.MayBeMisled(run, Input.ValvePosition, outlet.Believed.Owner)
        && (
            outlet.Pumps.Length == 0
            || (
                edge.Site.Supply == Supply.Mains
                && !outlet.Pumps.Any(pump => pump.ShowsFault || pump.IsRagged)
                && !edge.Faults.Has(FaultKind.PumpTripped)
                && edge.IsSound(run, Input.Level, 0)
                && edge.IsSound(run, Input.LowFloat, 0)
            )
        );

    private bool MayBeLimited(SimulatedOutlet outlet, Permit permit)
    {
        InterlockSettings limits = outlet.Believed.Settings.Interlocks;
        double demandM3s = Math.Max(
            permit.SpillingFlowM3s(tank),
            permit.EmptyWithinS is null ? 0 : permit.StormInflowM3s(tank)
        );
        double commanded = edge.CommandOf(outlet.Believed, Output.Valve) ?? 1;
        return (limits.OpeningMax < 1 && commanded >= 0.99 * limits.OpeningMax)
            || limits.OutflowMaxM3s < demandM3s
            || (
                limits.DownstreamLevelMaxM is { } fullM
                && (
                    edge.Site.TrueDownstreamLevelM > 0.8 * fullM
                    || !edge.IsSound(run, Input.DownstreamLevel, AfterEffectS)
                )
            );
    }
}
