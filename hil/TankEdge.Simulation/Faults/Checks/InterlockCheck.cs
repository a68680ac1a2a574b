using TankEdge.Control.Interlocks;
using TankEdge.Control.Outlets;
using TankEdge.Core.Field;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Plant;
using static System.FormattableString;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// A valve's command keeps its limits always, and those that need a sensor whenever that sensor is sound.
/// </summary>
internal sealed class InterlockCheck(FaultRun run, FaultyEdge edge, SimulatedOutlet valve) : ICheck
{
    private const double Rounding = 1e-6;

    // A limit of flow is held through the outlet's curve and a meter, both with their errors.
    private const double FlowMargin = 1.1;

    private readonly SiteOutlet outlet = valve.Believed;
    private readonly double marginM = 0.05 + (5 * run.Setup.Scenario.Imperfections.LevelNoiseM);

    public void AtCycle()
    {
        if (outlet.Settings.Pumps is not null || edge.CommandOf(outlet, Output.Valve) is not { } opening)
            return;
        InterlockSettings limits = outlet.Settings.Interlocks;
        if (!(opening >= limits.OpeningMin - Rounding && opening <= limits.OpeningMax + Rounding))
        {
            run.Break(
                Promise.Interlocks,
                edge,
                Invariant($"The valve is sent to {opening:0.000}, outside {limits.OpeningMin} to {limits.OpeningMax}.")
            );
        }

        if (
            limits is { OutflowMaxM3s: null, HighLevelM: null, DownstreamLevelMaxM: null }
            || !edge.IsSound(run, Input.Level, 2 * run.CycleS)
        )
        {
            return;
        }

        double levelM = edge.Site.TrueLevelM;
        double flowM3s = opening * valve.CapacityM3s;
        bool knowsFlow = edge.KnowsFlow(run, outlet);
        bool mayClose = opening > limits.OpeningMin + Rounding;
        if (knowsFlow && mayClose && flowM3s > FlowMargin * limits.OutflowMaxM3s)
        {
            run.Break(
                Promise.Interlocks,
                edge,
                Invariant($"The valve is set to pass {flowM3s * 1000:0} L/s, ")
                    + Invariant($"above its limit of {limits.OutflowMaxM3s * 1000:0}.")
            );
        }

        bool isAtFlowLimit = limits.OutflowMaxM3s is { } mostM3s && (!knowsFlow || flowM3s * FlowMargin >= mostM3s);
        if (
            levelM > limits.HighLevelM + marginM
            && opening < Math.Min(limits.HighLevelOpening, limits.OpeningMax) - Rounding
            && !isAtFlowLimit
        )
        {
            run.Break(
                Promise.Interlocks,
                edge,
                Invariant($"At a level of {levelM:0.00} m the valve is sent to only {opening:0.00}.")
            );
        }

        bool mayBeHigh = levelM > limits.HighLevelM - limits.ReleaseM - marginM || edge.IsOn(Input.HighFloat) == true;
        bool isSurcharged =
            edge.Site.TrueDownstreamLevelM > limits.DownstreamLevelMaxM + marginM
            && edge.IsSound(run, Input.DownstreamLevel, 2 * run.CycleS);
        if (
            isSurcharged
            && knowsFlow
            && mayClose
            && !mayBeHigh
            && flowM3s > (FlowMargin * limits.SurchargedOutflowM3s) + Rounding
        )
        {
            run.Break(
                Promise.Interlocks,
                edge,
                Invariant($"The valve is set to pass {flowM3s * 1000:0} L/s into a full sewer.")
            );
        }
    }
}
