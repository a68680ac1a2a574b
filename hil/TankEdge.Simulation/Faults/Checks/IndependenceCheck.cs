using TankEdge.Control;
using TankEdge.Control.Decisions;
using TankEdge.Control.Outlets;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Plant;
using static System.FormattableString;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// A running edge writes its outputs in every cycle, and with a sound level it controls. It follows a plan or an
/// operator no longer than it was told to, and alone it keeps to its ceiling.
/// </summary>
internal sealed class IndependenceCheck : ICheck
{
    // The edge times leases on its own clock, which may run this much slow.
    private const double ClockShare = 1.025;
    private const double FlowMargin = 1.15;

    // A mended sensor jumps to the truth, and is believed once it has stayed there.
    private const double SettlingS = 60;

    private readonly FaultRun run;
    private readonly FaultyEdge edge;
    private readonly ControlSettings site;
    private readonly SimulatedOutlet hardware;
    private readonly SiteOutlet outlet;
    private readonly Dictionary<(long Boot, long Number), double> reportedAtS = [];
    private (long Boot, double UntilS) lease = (0, double.NegativeInfinity);
    private double manualLeftS = double.NegativeInfinity;
    private double aloneSinceS;

    public IndependenceCheck(FaultRun run, FaultyEdge edge, SimulatedOutlet hardware)
    {
        this.hardware = hardware;
        outlet = hardware.Believed;
        this.run = run;
        this.edge = edge;
        site = edge.Site.Site.Control;
        edge.Reported += report => reportedAtS[(report.Boot, report.Number)] = run.NowS;
        edge.Received += Note;
    }

    // A high level opens the outlet beyond the ceiling.
    private bool MayBeHigh =>
        outlet.Settings.Interlocks.HighLevelM is { } highM
        && (
            edge.Site.TrueLevelM > highM - (2 * outlet.Settings.Interlocks.ReleaseM)
            || edge.IsOn(Input.HighFloat) == true
        );

    // So does a permit.
    private bool CitesPermit =>
        site.Tank.Permit is not null
        && edge.Node?.DecisionOf(outlet.Owner?.Index ?? 0).Reason.Code
            is ReasonCode.PermitPassForward
                or ReasonCode.PermitFlowMin
                or ReasonCode.PermitEmptying;

    public void AtCycle()
    {
        Mode? mode = edge.Node?.DecisionOf(outlet.Owner?.Index ?? 0).Mode;
        aloneSinceS =
            mode == Mode.Autonomous && !MayBeHigh && !CitesPermit && !hardware.IsJammed ? aloneSinceS : run.NowS;
        if (mode is null)
            return;

        // A manual command stands still while the edge is down. A restart may give back the time since the state was
        // saved.
        manualLeftS += edge.BootedAtS == run.NowS ? run.NowS - edge.Journal.StateStoredAtS : -run.CycleS;
        bool isPanels = edge.IsOn(Input.PanelManual) == true;
        if (
            edge.Written is not { } written
            || (
                !site.Shadow
                && site.Outputs.Any(output =>
                    written[output.Point] is { } value
                        ? !double.IsFinite(value)
                        : !(isPanels && output.Point.Kind == Output.Valve)
                )
            )
        )
        {
            run.Break(Promise.Independence, edge, "An output was not written in this cycle.");
        }

        if (mode == Mode.Safe && edge.IsSound(run, Input.Level, Math.Max(3 * run.CycleS, SettlingS)))
        {
            run.Break(
                Promise.Independence,
                edge,
                $"The tank is in safe mode with a sound level: {edge.Node?.Decision.Reason}"
            );
        }

        if (mode == Mode.Coordinated && (lease.Boot != edge.Boot || run.NowS > lease.UntilS))
            run.Break(Promise.Independence, edge, "The tank follows a plan whose lease has ended.");
        if (mode == Mode.Manual && !isPanels && manualLeftS < -2 * run.CycleS)
            run.Break(Promise.Independence, edge, "The tank is on manual for longer than anyone asked.");
        if (run.NowS - aloneSinceS > outlet.Settings.Valve.TransferS + outlet.Settings.Valve.StrokeS + (2 * run.CycleS))
            CheckCeiling();
    }

    private void CheckCeiling()
    {
        if (
            outlet.Settings.Pumps is not null
            || edge.CommandOf(outlet, Output.Valve) is not { } opening
            || opening
                <= Math.Max(outlet.Tank.StaticOpening, outlet.Settings.Interlocks.OpeningMin)
                    + outlet.Settings.Valve.DeadBand
        )
        {
            return;
        }

        double flowM3s = (opening - outlet.Settings.Valve.DeadBand) * hardware.CapacityM3s;

        // Near the floor a few millimetres of level are a large share of the head.
        if (
            flowM3s > FlowMargin * outlet.Tank.AutonomousCeilingM3s
            && edge.Site.TrueLevelM > 0.1 * outlet.Tank.Storage.DepthM
            && edge.KnowsFlow(run, outlet)
        )
        {
            run.Break(
                Promise.Independence,
                edge,
                Invariant($"Alone, the tank is set to pass {flowM3s * 1000:0.#} L/s, ")
                    + Invariant($"above its ceiling of {outlet.Tank.AutonomousCeilingM3s * 1000:0.#}.")
            );
        }
    }

    private void Note(EdgeCommand command)
    {
        if (
            command.EdgeBoot != edge.Boot
            || !reportedAtS.TryGetValue((command.EdgeBoot, command.AnswersReport), out double atS)
        )
        {
            return;
        }

        if (command is Plan plan && IsFor(plan.OutletId))
        {
            lease = (
                edge.Boot,
                Math.Max(
                    lease.Boot == edge.Boot ? lease.UntilS : 0,
                    atS + (ClockShare * Math.Min(plan.LeaseS, site.LeaseMaxS))
                )
            );
        }

        if (command is ManualCommand manual && IsFor(manual.OutletId))
            manualLeftS = Math.Max(manualLeftS, ClockShare * Math.Min(manual.DurationS, site.ManualMaxS));
    }

    private bool IsFor(string? outletId) => outletId is null || outletId == outlet.Owner?.Name;
}
