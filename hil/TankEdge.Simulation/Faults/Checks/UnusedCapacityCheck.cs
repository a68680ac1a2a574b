using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Plant;
using static System.FormattableString;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// No tank spills for long while its valve is further shut than it would be without control, or while a sound pump
/// stands in for none. Only an operator, a plan or a full sewer may hold water back at a spilling tank.
/// </summary>
internal sealed class UnusedCapacityCheck(FaultRun run, FaultyEdge edge, SimulatedOutlet outlet) : ICheck
{
    // Long enough to try each pump in turn, with its rest.
    private const double GraceS = 2400;
    private const double OpeningMargin = 0.05;
    private double unusedS;

    public void AtCycle()
    {
        string? unused = edge.Site.IsSpilling && IsFreeToAct() ? Unused() : null;
        unusedS = unused is null ? 0 : unusedS + run.CycleS;
        if (unusedS > GraceS)
            run.Break(Promise.NothingWorse, edge, $"The tank spills while {unused}");
    }

    private Mode? ModeNow => edge.Node?.DecisionOf(outlet.Believed.Owner?.Index ?? 0).Mode;

    private bool IsFreeToAct()
    {
        // Without a float, nothing need contradict a level that reads low.
        bool knowsOfWater = edge.IsOn(Input.HighFloat) == true || !edge.MayBeMisled(run, Input.Level);
        bool mayFearSewer =
            outlet.Believed.Settings.Interlocks.DownstreamLevelMaxM is { } fullM
            && (edge.Site.TrueDownstreamLevelM > 0.8 * fullM || !edge.IsSound(run, Input.DownstreamLevel, GraceS));
        return ModeNow is not (null or Mode.Manual)
            && outlet.Believed.Tank is { Controlled: true, BypassM3s: null }
            && !edge.Site.Site.Control.Shadow
            && !edge.Site.Faults.IsPlcStopped
            && knowsOfWater
            && !mayFearSewer;
    }

    private string? Unused() => outlet.Pumps.Length > 0 ? UnusedPump() : UnusedValve();

    private string? UnusedValve()
    {
        if (ModeNow == Mode.Coordinated || edge.CommandOf(outlet.Believed, Output.Valve) is not { } opening)
            return null;

        // A site may choose a safe opening of its own, and a meter that reads too much lowers the opening for a flow.
        double dueOpening = Math.Min(
            outlet.Believed.Tank.StaticOpening,
            outlet.Believed.Settings.Interlocks.OpeningMax
        );
        bool isByFlow =
            opening * outlet.CapacityM3s
            > 0.8
                * Math.Min(
                    outlet.Believed.Tank.AutonomousCeilingM3s,
                    outlet.Believed.Settings.Interlocks.OutflowMaxM3s ?? double.MaxValue
                );
        bool isExcused =
            isByFlow
            || edge.MayBeMisled(run, Input.Outflow, outlet.Believed.Owner)
            || edge.MayBeMisled(run, Input.ValvePosition, outlet.Believed.Owner);
        return opening < dueOpening - OpeningMargin && !isExcused
            ? Invariant($"its valve is sent to {opening:0.00}, and would stand at {dueOpening:0.00} without control.")
            : null;
    }

    private string? UnusedPump()
    {
        SimulatedPump[] sound = Array.FindAll(outlet.Pumps, pump => !pump.ShowsFault && !pump.IsRagged);
        int delivering = sound.Count(pump => pump.IsTurning);
        if (delivering == sound.Length || edge.Site.Supply != Supply.Mains)
            return null;

        int duty = outlet.Believed.Settings.Pumps?.Stages.Count ?? 0;
        double largestM3s = outlet.CapacityM3s / duty * outlet.Pumps.Max(pump => pump.Size);
        double?[] limitsM3s =
        [
            outlet.Believed.Tank.AutonomousCeilingM3s,
            outlet.Believed.Settings.Interlocks.OutflowMaxM3s,
            outlet.Believed.Settings.Interlocks.OpeningMax * outlet.CapacityM3s,
        ];
        int due =
            ModeNow == Mode.Coordinated
                ? outlet.Pumps.Count(pump => pump.IsCalled)
                : (int)((limitsM3s.Min() / largestM3s) + 1e-6 ?? 0);

        // Only a meter can tell which pump is ragged, and a blind station has only its heartbeat to stop.
        bool isExcused =
            (outlet.Pumps.Any(pump => pump.IsRagged) && !edge.HasSoundMeter(run, outlet.Believed))
            || (ModeNow == Mode.Safe && edge.IsOn(Input.HighFloat) is null)
            || edge.MayBeMisled(run, Input.Outflow, outlet.Believed.Owner);
        return delivering < Math.Min(due, duty) && !isExcused
            ? $"a sound pump stands still, and only {delivering} deliver."
            : null;
    }
}
