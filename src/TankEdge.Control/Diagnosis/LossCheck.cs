using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Diagnosis;

/// <summary>
/// Finds a level that is under the floor, over a float that is down, or falls faster than water leaves.
/// </summary>
internal sealed class LossCheck(Tank tank)
{
    // The volumes and the outlet may each be a fifth off, in opposite directions, and a little more.
    private const double OutflowMargin = 1.7;

    // Shares of the depth. A fall that is faster than the largest is a sensor being set anew, not a drift.
    private const double LostShare = 0.05;
    private const double LeakSharePerS = 0.01 / 3600;
    private const double LargestSharePerPeriod = 0.01;
    private const double CrestShare = 0.97;

    // A float on its cable tips at a higher level than it drops at.
    private const double OverFloatMinM = 0.3;
    private const double UnderFloorMinM = 0.1;
    private const double OutOfBoundsMinS = 180;

    private readonly double depthM = tank.Storage.DepthM;
    private double lostM;
    private double outOfBoundsS;

    public bool FallsTooFast => lostM >= LostShare * depthM;

    public bool IsOutOfBounds => outOfBoundsS >= OutOfBoundsMinS;

    public void Update(Period period)
    {
        if (!period.LevelM.TryGet(out double levelM))
            return;
        bool isUnder = levelM < -Math.Max(LostShare * depthM, UnderFloorMinM);
        bool isOver = levelM > period.LevelAtMostM + Math.Max(LostShare * depthM, OverFloatMinM);
        outOfBoundsS = isUnder || isOver ? outOfBoundsS + period.DurationS : 0;

        bool isKnown = period.StoredM3.TryGet(out double storedM3) & period.OutflowM3s.TryGet(out double outflowM3s);
        if (!isKnown || levelM > CrestShare * depthM)
        {
            lostM = 0;
            return;
        }

        double missingM3 = -storedM3 - (OutflowMargin * Math.Max(outflowM3s, 0) * period.DurationS);
        double missingM = Math.Min(missingM3 / tank.Storage.AreaM2At(levelM), LargestSharePerPeriod * depthM);
        double leakedM = LeakSharePerS * depthM * period.DurationS;
        lostM = Math.Clamp(lostM + missingM - leakedM, 0, 1.2 * LostShare * depthM);
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("lostM", ref lostM);
        archive.Keep("outOfBoundsS", ref outOfBoundsS);
    }
}
