using TankEdge.Control.State;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Diagnosis;

/// <summary>
/// Tells whether enough rain has fallen lately to fill the tank. A site may be unable to tell, and then neither
/// <see cref="ExplainsHighLevel"/> nor <see cref="IsDry"/> holds.
/// </summary>
internal sealed class RainMemory
{
    private const double HourS = 3600;

    // One gauge may catch far less than falls on the catchment, and other tanks add their water.
    private const double FillingShare = 0.25;
    private const double EnoughWithoutAreasMm = 1;

    // Runoff is over after this long, so a tank that is low by then has got rid of the storm.
    private const double RunoffEndsS = 6 * HourS;
    private const double LowShare = 0.5;
    private const double GapMaxS = 600;

    // Roofs and streets keep about this much before they drain.
    private const double WettingMm = 2;

    private readonly double lowLevelM;
    private readonly double enoughMm;
    private readonly double fadeS;
    private double recentMm;
    private double rainlessS = RunoffEndsS;
    private double gapS;
    private double watchedS;
    private bool hasBeenLow;

    /// <param name="areaM2">Of the catchments; 0 if they are not known.</param>
    public RainMemory(Tank tank, double areaM2)
    {
        double capacityM3 = tank.Storage.CapacityM3;
        lowLevelM = LowShare * tank.Storage.DepthM;
        enoughMm = areaM2 > 0 ? Math.Clamp(FillingShare * capacityM3 / areaM2 * 1000, 0.2, 5) : EnoughWithoutAreasMm;
        fadeS = Math.Clamp(capacityM3 / tank.AutonomousCeilingM3s, 12 * HourS, 48 * HourS);
    }

    public bool ExplainsHighLevel => recentMm >= enoughMm;

    /// <summary>True only if the gauge has been read since the tank was low, or for its emptying time.</summary>
    public bool IsDry => recentMm < enoughMm / 2 && (hasBeenLow || watchedS >= fadeS);

    /// <summary>True if the catchment is wet enough for further rain to run off.</summary>
    public bool IsSoaked => recentMm >= WettingMm;

    /// <summary>The time since the gauge last counted.</summary>
    public double RainlessS => rainlessS;

    public void Update(Period period)
    {
        bool isRead = period.RainMm.TryGet(out double rainMm);
        bool isLow = period.LevelM.OrNull() < lowLevelM;
        bool rains = isRead && rainMm > 0;
        rainlessS = rains ? 0 : rainlessS + period.DurationS;
        recentMm += (rains ? rainMm : 0) - (recentMm * period.ShareOf(fadeS));
        if (isLow && rainlessS >= RunoffEndsS)
            recentMm = 0;

        gapS = isRead ? 0 : gapS + period.DurationS;
        watchedS += isRead ? period.DurationS : 0;
        hasBeenLow |= isRead && isLow;
        if (gapS > GapMaxS)
        {
            watchedS = 0;
            hasBeenLow = false;
        }
    }

    /// <summary>Lets the memory fade over a time in which the edge was off.</summary>
    public void SkipOutage(double outageS)
    {
        recentMm *= Math.Exp(-outageS / fadeS);
        rainlessS += outageS;
    }

    public void KeepDurable(StateArchive archive)
    {
        archive.Keep("recentMm", ref recentMm);
        archive.Keep("rainlessS", ref rainlessS);
    }

    public void KeepTransient(StateArchive archive)
    {
        archive.Keep("gapS", ref gapS);
        archive.Keep("watchedS", ref watchedS);
        archive.Keep("hasBeenLow", ref hasBeenLow);
    }
}
