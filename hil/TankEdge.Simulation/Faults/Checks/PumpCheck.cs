using TankEdge.Control.Outlets;
using TankEdge.Control.Pumps;
using TankEdge.Core.Field;
using TankEdge.Simulation.Faults.Parts;
using static System.FormattableString;

namespace TankEdge.Simulation.Faults.Checks;

/// <summary>
/// No pump is told to run dry, to start before it has rested, or to start too often: not even across a crash.
/// </summary>
internal sealed class PumpCheck(FaultRun run, FaultyEdge edge, SiteOutlet outlet) : ICheck
{
    // The edge times these on its own clock, which may run this much fast.
    private const double ClockShare = 0.975;

    private readonly PumpSettings? station = outlet.Settings.Pumps;
    private readonly double marginM = 0.05 + (5 * run.Setup.Scenario.Imperfections.LevelNoiseM);
    private readonly Dictionary<int, (bool IsOn, double StoppedAtS, List<double> StartsS)> pumps = [];

    public void AtCycle()
    {
        for (int pump = 0; pump < station?.Count; pump++)
        {
            (bool wasOn, double stoppedAtS, List<double> startsS) = pumps.TryGetValue(pump, out var known)
                ? known
                : (false, double.NegativeInfinity, []);
            bool isOn = edge.CommandOf(outlet, Output.PumpRun, pump) > 0.5;
            pumps[pump] = (isOn, wasOn && !isOn ? run.NowS : stoppedAtS, startsS);
            if (
                isOn
                && (
                    edge.IsOn(Input.LowFloat) == false
                    || (
                        edge.IsSound(run, Input.Level, 2 * run.CycleS)
                        && edge.Site.TrueLevelM < station.DryRunLevelM - marginM
                    )
                )
            )
            {
                run.Break(
                    Promise.Interlocks,
                    edge,
                    Invariant($"Pump {pump + 1} is told to run at a level of {edge.Site.TrueLevelM:0.00} m.")
                );
            }

            // No edge can count a start that never reached its disk before a crash. The rest holds even then.
            if (edge.BootedAtS == run.NowS)
                startsS.RemoveAll(atS => atS > edge.Journal.StateStoredAtS);
            if (!isOn || wasOn)
                continue;
            startsS.RemoveAll(atS => run.NowS - atS >= 3600 * ClockShare);
            startsS.Add(run.NowS);
            if (run.NowS - stoppedAtS < station.RestMinS * ClockShare)
            {
                run.Break(
                    Promise.Interlocks,
                    edge,
                    Invariant($"Pump {pump + 1} is started after a rest of only {run.NowS - stoppedAtS:0} s.")
                );
            }

            if (startsS.Count > station.StartsPerHourMax)
                run.Break(Promise.Interlocks, edge, $"Pump {pump + 1} is started {startsS.Count} times in an hour.");
        }
    }
}
