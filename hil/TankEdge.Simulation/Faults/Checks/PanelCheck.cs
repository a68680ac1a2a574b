using TankEdge.Core.Field;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Plant;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// While the panel's switch is on manual, the edge moves nothing: not in a cycle, and not as it starts.
/// </summary>
internal sealed class PanelCheck(FaultRun run, FaultyEdge edge, SimulatedOutlet outlet) : ICheck
{
    private double openingBefore = outlet.Opening;
    private bool wasOnManual;

    public void AtCycle()
    {
        bool isOnManual = edge.Site.IsPanelOnManual && !edge.Site.Faults.IsPlcStopped;
        if (
            isOnManual
            && (
                edge.CommandOf(outlet.Believed, Output.Valve) is not null
                || (wasOnManual && outlet.Pumps.Length == 0 && outlet.Opening != openingBefore)
            )
        )
        {
            run.Break(Promise.NothingWorse, edge, "The valve is driven while the panel is on manual.");
        }
        if (isOnManual && Array.Exists(outlet.Pumps, pump => pump.IsCalled))
            run.Break(Promise.NothingWorse, edge, "A pump is told to run while the panel is on manual.");
        openingBefore = outlet.Opening;
        wasOnManual = isOnManual;
    }
}
