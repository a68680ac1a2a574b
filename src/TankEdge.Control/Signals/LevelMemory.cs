using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Signals;

/// <summary>
/// What is still known of the water while no level is usable: it is at least what was last measured, less what the
/// outlets can have let out since. Nothing is assumed to flow in, so pumps that run on this cannot run dry.
/// </summary>
/// <param name="highLevelM">From here up, the water counts as high.</param>
internal sealed class LevelMemory(Tank tank, double highLevelM)
{
    // The outlets may pass this much more than their rating.
    private const double OutflowMargin = 1.25;
    private const double ReleaseM = 0.1;

    // High water is remembered until the tank may have fallen to this share of its depth.
    private const double DrainedShare = 0.1;

    private double leastLevelM;
    private bool isHigh;
    private double sinceHighFloat;

    /// <param name="seen">Has this cycle's level, and still the previous cycle's openings.</param>
    /// <param name="isStill">True if the level has not changed, and so may be frozen.</param>
    /// <param name="atLeastM">What a saturated sensor still tells, if anything.</param>
    public void Update(Situation seen, bool isStill, double? atLeastM)
    {
        bool hasLevel = seen.LowestLevelM.TryGet(out double lowestM) & seen.LevelM.TryGet(out double levelM);
        if (hasLevel && !isStill)
            leastLevelM = lowestM;
        else if (atLeastM is { } boundM)
            leastLevelM = boundM;
        else
            leastLevelM = Math.Min(Drained(seen), seen.LevelAtMostM);

        if (hasLevel)
            isHigh = levelM >= highLevelM - (isHigh ? ReleaseM : 0);
        else
            isHigh = atLeastM is not null || (isHigh && leastLevelM > DrainedShare * tank.Storage.DepthM);
        FollowHighFloat(seen);
        seen.LevelAtLeastM = leastLevelM;
        seen.IsLevelOverRange = !hasLevel && atLeastM is not null;
        seen.WasLastHigh = isHigh;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("leastLevelM", ref leastLevelM);
        archive.Keep("isHigh", ref isHigh);
        archive.Keep("sinceHighFloat", ref sinceHighFloat);
    }

    private void FollowHighFloat(Situation seen)
    {
        double floatM = Math.Min(seen.LevelAtMostM, tank.Storage.DepthM);
        double heldM3 = tank.Storage.VolumeM3At(floatM);
        sinceHighFloat =
            seen.HighFloat.IsOff && heldM3 > 0
                ? Math.Min(sinceHighFloat + (OutflowM3sAt(floatM, seen) * seen.StepS / heldM3), 1)
                : 0;
        seen.DrainedSinceHighFloat = sinceHighFloat;
    }

    private double Drained(Situation seen)
    {
        if (!(leastLevelM > 0))
            return 0;
        double drainedM3 = OutflowMargin * OutflowM3sAt(leastLevelM, seen) * seen.StepS;
        return Math.Clamp(tank.Storage.LevelMAt(tank.Storage.VolumeM3At(leastLevelM) - drainedM3), 0, leastLevelM);
    }

    private double OutflowM3sAt(double levelM, Situation seen)
    {
        IReadOnlyList<TankOutlet> parts = tank.Outlet.Parts;
        double flowM3s = 0;
        for (int index = 0; index < seen.Outlets.Length; index++)
        {
            Outlet outlet = parts.Count == 0 ? tank.Outlet : parts[index].Outlet;
            flowM3s += seen.Outlets[index].Opening * outlet.CapacityM3sAt(levelM);
        }

        return flowM3s;
    }
}
