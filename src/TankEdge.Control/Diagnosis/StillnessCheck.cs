using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Diagnosis;

/// <summary>
/// Finds one level sensor frozen: it repeats its value to the last digit while the water must have moved. An empty
/// tank, a full one and one in balance all have a constant level, so stillness alone is not enough.
/// </summary>
internal sealed class StillnessCheck(Tank tank, NoiseCheck noise, RecentFlows flows)
{
    private const double StillMinS = 600;
    private const double LivelyStillMinS = 1200;
    private const double RestMaxS = 6 * 3600;
    private const double RestMemoryS = 30 * 86400;

    // Shares of the depth.
    private const double EmptyShare = 0.04;
    private const double FullShare = 0.98;
    private const double MovedShare = 0.025;

    private const double ShutShare = 0.01;
    private const double CoarsestM = 0.02;

    private readonly double depthM = tank.Storage.DepthM;
    private double heldM = double.NaN;
    private double stillS;
    private double movedM3;
    private double longestRestS;
    private bool isFrozen;

    // As they were when the reading last changed.
    private double inflowM3s;
    private double outflowM3s;
    private double runoffM3s;
    private double steadyInflowM3s;
    private bool wasLively;

    public bool IsFrozen => isFrozen;

    /// <summary>True if the reading has not changed in the latest period.</summary>
    public bool IsStill => stillS > 0;

    private double ResolutionM => Math.Min(noise.ResolutionM, CoarsestM);

    private bool IsEmpty => heldM < tank.Outlet.InvertM + (EmptyShare * depthM);

    private bool IsFull => heldM > FullShare * depthM;

    /// <param name="readingM">Unfiltered; NaN if there is none.</param>
    /// <param name="isSoaked">True if the runoff model's water can be expected to arrive.</param>
    /// <param name="isContradicted">True if a flow meter shows another level.</param>
    public void Update(double readingM, Period period, bool isSoaked, bool isContradicted)
    {
        if (double.IsNaN(readingM))
            return;
        longestRestS *= 1 - period.ShareOf(RestMemoryS);
        if (readingM != heldM)
        {
            Restart(readingM);
            return;
        }

        stillS += period.DurationS;
        bool flowsOut = period.OutflowM3s.OrNull() > ShutShare * tank.AutonomousCeilingM3s;
        movedM3 += LeastNetFlowM3s(period, flowsOut, isSoaked) * period.DurationS;

        // A transmitter may cut off at its zero, and water that does not flow may be perfectly calm.
        bool isFilling = isSoaked && period.RunoffM3s > 2 * period.OutflowM3s.OrNull();
        bool isStirred = IsEmpty ? isFilling && heldM != 0 : flowsOut || movedM3 > 0;
        bool hasLostItsJitter = wasLively && isStirred && stillS >= LivelyStillMinS;
        bool hasMoved = Math.Abs(movedM3) >= MovedShare * depthM * tank.Storage.AreaM2At(heldM);
        bool isLong = stillS >= Math.Max(StillMinS, flowsOut ? 0 : 2 * longestRestS);
        isFrozen |= isLong && (hasMoved || hasLostItsJitter || isContradicted);
    }

    public void KeepDurable(StateArchive archive) => archive.Keep("longestRestS", ref longestRestS);

    public void KeepTransient(StateArchive archive)
    {
        archive.Keep("heldM", ref heldM);
        archive.Keep("stillS", ref stillS);
        archive.Keep("movedM3", ref movedM3);
        archive.Keep("isFrozen", ref isFrozen);
        archive.Keep("inflowM3s", ref inflowM3s);
        archive.Keep("outflowM3s", ref outflowM3s);
        archive.Keep("runoffM3s", ref runoffM3s);
        archive.Keep("steadyInflowM3s", ref steadyInflowM3s);
        archive.Keep("wasLively", ref wasLively);
    }

    private void Restart(double readingM)
    {
        // A frozen reading comes back with a leap. One that goes on from where it stood was right to rest.
        bool hasRested = isFrozen && Math.Abs(readingM - heldM) < 2 * MovedShare * depthM;
        if (hasRested)
            longestRestS = Math.Clamp(stillS, longestRestS, RestMaxS);

        heldM = readingM;
        stillS = 0;
        movedM3 = 0;
        isFrozen = false;
        inflowM3s = flows.InflowM3s;
        outflowM3s = flows.OutflowM3s;
        runoffM3s = flows.RunoffM3s;
        steadyInflowM3s = flows.SteadyInflowM3s;
        wasLively = noise.IsLively;
    }

    // The inflow less the outflow, as close to 0 as all doubts allow.
    private double LeastNetFlowM3s(Period period, bool flowsOut, bool isSoaked)
    {
        if (IsFull || !period.OutflowM3s.TryGet(out double nowOutM3s))
            return 0;
        double leastRunoffM3s = isSoaked ? period.RunoffM3s / 2 : 0;
        if (IsEmpty)
            return Math.Max(leastRunoffM3s - tank.Outlet.CapacityM3sAt(heldM + (EmptyShare * depthM)), 0);
        if (double.IsNaN(inflowM3s))
            return 0;
        if (!flowsOut)
        {
            double leastSewageM3s = tank.BypassM3s is null ? (steadyInflowM3s - runoffM3s) / 2 : 0;

            // Runoff that was arriving ebbs away as the model's does.
            double leastStormM3s = Math.Min(Math.Min(inflowM3s, runoffM3s), period.RunoffM3s) / 2;
            return Math.Max(Math.Max(leastSewageM3s, leastRunoffM3s), Math.Max(leastStormM3s, 0));
        }

        double moreRunoffM3s = period.RunoffM3s - runoffM3s;
        double netM3s = Math.Max(inflowM3s + moreRunoffM3s, 0) - nowOutM3s;
        double doubtM3s =
            (Math.Abs(moreRunoffM3s) * (isSoaked ? 0.5 : 1))
            + (Math.Abs(inflowM3s - outflowM3s) / 2)
            + (Math.Abs(nowOutM3s - outflowM3s) / 4)
            + (nowOutM3s / 20)
            + (tank.Storage.AreaM2At(heldM) * ResolutionM / RecentFlows.MeanS);
        return Math.CopySign(Math.Max(Math.Abs(netM3s) - doubtM3s, 0), netM3s);
    }
}
