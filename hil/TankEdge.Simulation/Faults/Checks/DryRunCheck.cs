using TankEdge.Core.Field;
using TankEdge.Simulation.Faults.Parts;
using TankEdge.Simulation.Plant;
using static System.FormattableString;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// No pump is kept running in an empty well, whatever the sensors say. Only a level that lies, at a site without a low
/// float, excuses it.
/// </summary>
internal sealed class DryRunCheck(FaultRun run, FaultyEdge edge, SimulatedOutlet outlet) : ICheck
{
    private const double GraceS = 120;
    private readonly double emptyM = (outlet.Believed.Settings.Pumps?.DryRunLevelM ?? 0) / 2;
    private double dryS;

    public void AtCycle()
    {
        bool isDry =
            edge.Site.TrueLevelM < emptyM
            && Array.Exists(outlet.Pumps, pump => pump is { IsCalled: true, IsTurning: true });
        bool isExcused = isDry && edge.IsOn(Input.LowFloat) is null && edge.MayBeMisled(run, Input.Level);
        dryS = isDry && !isExcused ? dryS + run.CycleS : 0;
        if (dryS > GraceS)
        {
            run.Break(
                Promise.NothingWorse,
                edge,
                Invariant($"A pump runs dry, at a level of {edge.Site.TrueLevelM:0.00} m.")
            );
        }
    }
}
