using TankEdge.Control;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;
using TankEdge.Simulation.Faults.Parts;
using static System.FormattableString;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// A running edge writes its outputs in every cycle, and with a sound level it controls. It follows a plan or an operator no
/// longer than it was told to, and alone it keeps to its ceiling.
/// </summary>
internal sealed class IndependenceCheck : ICheck
{
    // The edge times leases on its own clock, which may run this much slow.
    private const double ClockShare = 1.025;
    private const double FlowMargin = 1.15;

    private readonly FaultRun run;
    private readonly FaultyEdge edge;
    private readonly ControlSettings site;
    private readonly Dictionary<(long Boot, long Number), double> reportedAtS = [];
    private (long Boot, double UntilS) lease = (0, double.NegativeInfinity);
    private double manualLeftS = double.NegativeInfinity;
    private double aloneSinceS;

    public IndependenceCheck(FaultRun run, FaultyEdge edge)
    {
        (this.run, this.edge, site) = (run, edge, edge.Site.Site.Control);
        edge.Reported += report => reportedAtS[(report.Boot, report.Number)] = run.NowS;
        edge.Received += Note;
    }

    // A high level opens the outlet beyond the ceiling.
    private bool MayBeHigh =>
        site.Interlocks.HighLevelM is { } highM
        && (edge.Site.TrueLevelM > highM - (2 * site.Interlocks.ReleaseM) || edge.IsOn(Input.HighFloat) == true);

    public void AtCycle()
    {
        Mode? mode = edge.Node?.Decision.Mode;
        aloneSinceS =
            mode == Mode.Autonomous && !MayBeHigh && !edge.Site.Faults.IsOutletJammed ? aloneSinceS : run.NowS;
        if (mode is null)
            return;

        // A manual command stands still while the edge is down. A restart may give back the time since the state was saved.
        manualLeftS += edge.BootedAtS == run.NowS ? run.NowS - edge.Journal.StateStoredAtS : -run.CycleS;
        if (
            edge.Written is not { } written
            || (
                !site.Shadow
                && site.Outputs.Any(output => written[output.Point] is not { } value || !double.IsFinite(value))
            )
        )
        {
            run.Break(Promise.Independence, edge, "An output was not written in this cycle.");
        }

        if (mode == Mode.Safe && edge.IsSound(run, Input.Level, 3 * run.CycleS))
        {
            run.Break(
                Promise.Independence,
                edge,
                $"The tank is in safe mode with a sound level: {edge.Node?.Decision.Reason}"
            );
        }

        if (mode == Mode.Coordinated && (lease.Boot != edge.Boot || run.NowS > lease.UntilS))
            run.Break(Promise.Independence, edge, "The tank follows a plan whose lease has ended.");
        if (mode == Mode.Manual && manualLeftS < -2 * run.CycleS)
            run.Break(Promise.Independence, edge, "The tank is on manual for longer than anyone asked.");
        if (run.NowS - aloneSinceS > site.Valve.TransferS + site.Valve.StrokeS + (2 * run.CycleS))
            CheckCeiling();
    }

    private void CheckCeiling()
    {
        if (
            site.Pumps is not null
            || edge.CommandOf(Output.Valve) is not { } opening
            || opening <= Math.Max(site.Tank.StaticOpening, site.Interlocks.OpeningMin) + site.Valve.DeadBand
        )
        {
            return;
        }

        double flowM3s = (opening - site.Valve.DeadBand) * edge.Site.TrueCapacityM3s;

        // Near the floor a few millimetres of level are a large share of the head.
        if (
            flowM3s > FlowMargin * site.Tank.AutonomousCeilingM3s
            && edge.Site.TrueLevelM > 0.1 * site.Tank.Storage.DepthM
            && edge.KnowsFlow(run)
        )
        {
            run.Break(
                Promise.Independence,
                edge,
                Invariant(
                    $"Alone, the tank is set to pass {flowM3s * 1000:0.#} L/s, above its ceiling of {site.Tank.AutonomousCeilingM3s * 1000:0.#}."
                )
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

        if (command is Plan plan)
        {
            lease = (
                edge.Boot,
                Math.Max(
                    lease.Boot == edge.Boot ? lease.UntilS : 0,
                    atS + (ClockShare * Math.Min(plan.LeaseS, site.LeaseMaxS))
                )
            );
        }

        if (command is ManualCommand manual)
            manualLeftS = Math.Max(manualLeftS, ClockShare * Math.Min(manual.DurationS, site.ManualMaxS));
    }
}
