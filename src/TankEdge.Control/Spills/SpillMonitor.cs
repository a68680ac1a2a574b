using TankEdge.Control.State;
using TankEdge.Core.Field;
using TankEdge.Core.Tanks;

namespace TankEdge.Control.Spills;

/// <summary>A spill that has ended, <paramref name="EndedAgoS"/> before the present cycle.</summary>
internal readonly record struct Spill(double DurationS, double VolumeM3, double EndedAgoS);

/// <summary>Tells spills from the level at the weir, and keeps the totals that a regulator asks for.</summary>
internal sealed class SpillMonitor(Tank tank)
{
    private readonly double spillLevelM = tank.SpillLevelM;
    private readonly SpillCounter counter = new();
    private readonly OutageAccount outages = new();
    private bool isSpilling;
    private double startS;
    private double lastWetS;
    private double spillM3;

    // These run on from one start of the edge to the next.
    private double clockS;
    private double monitoredS;
    private double totalM3;

    public bool IsSpilling => isSpilling;

    public long Count => counter.Count;

    public double TotalM3 => totalM3;

    public double MonitoredS => monitoredS;

    /// <summary>The share of all time in which the level was known.</summary>
    public double MonitoredShare =>
        clockS - outages.DisbelievedS is > 0 and var allS ? Math.Min(monitoredS / allS, 1) : 1;

    /// <param name="river">The level behind the weir, if it is measured.</param>
    public Spill? Update(Reading level, double overflowM3s, double stepS, Reading river = default)
    {
        double freeShare = FreeShare(level, river);
        overflowM3s *= freeShare;
        clockS += stepS;
        monitoredS += level.IsGood ? stepS : 0;
        if (level.OrNull() >= spillLevelM && freeShare > 0)
        {
            if (!isSpilling)
            {
                isSpilling = true;
                startS = clockS - stepS;
                lastWetS = clockS - stepS;
                spillM3 = 0;
            }
            counter.Add(lastWetS, clockS);
            lastWetS = clockS;
            spillM3 = spillM3 + (overflowM3s * stepS);
            totalM3 = totalM3 + (overflowM3s * stepS);
        }

        return isSpilling && clockS - lastWetS > Tank.SpillPauseMaxS ? End() : null;
    }

    /// <summary>
    /// Counts time in which the edge was off as unmonitored. A long outage ends a spill where it was last seen.
    /// </summary>
    public Spill? SkipOutage(double outageS)
    {
        outages.NoteOutage(outageS);
        return Update(default, 0, outageS);
    }

    /// <inheritdoc cref="OutageAccount.NoteJump"/>
    public void NoteClockJump(double aheadS) => outages.NoteJump(aheadS);

    public void Keep(StateArchive archive)
    {
        counter.Keep(archive);
        outages.Keep(archive.Part("outages"));
        archive.Keep("isSpilling", ref isSpilling);
        archive.Keep("startS", ref startS);
        archive.Keep("lastWetS", ref lastWetS);
        archive.Keep("spillM3", ref spillM3);
        archive.Keep("clockS", ref clockS);
        archive.Keep("monitoredS", ref monitoredS);
        archive.Keep("totalM3", ref totalM3);
    }

    // The share of its free flow that a drowned weir passes, after Villemonte. Against a higher river nothing spills.
    private double FreeShare(Reading level, Reading river)
    {
        if (!river.TryGet(out double riverM) || riverM <= tank.Storage.DepthM || !level.TryGet(out double levelM))
            return 1;
        double drowned = (riverM - tank.Storage.DepthM) / (levelM - tank.Storage.DepthM);
        return riverM >= levelM ? 0 : Math.Pow(1 - Math.Pow(drowned, 1.5), 0.385);
    }

    private Spill End()
    {
        isSpilling = false;
        return new Spill(lastWetS - startS, spillM3, clockS - lastWetS);
    }
}
