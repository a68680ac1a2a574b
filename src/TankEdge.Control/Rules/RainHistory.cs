using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Rules;

/// <summary>One gauge's rain over the past hours, kept as its running total every five minutes.</summary>
internal sealed class RainHistory(int hours)
{
    public const double SlotS = 300;

    private readonly double[] totalsMm = new double[(hours * 12) + 3];
    private long slot;
    private double nowS;
    private double totalMm;
    private double countMm = double.NaN;
    private bool isKnown;

    public void Advance(Reading runningTotalMm, double stepS)
    {
        isKnown = runningTotalMm.TryGet(out double readMm);
        double fallenMm = readMm > countMm ? readMm - countMm : 0;
        countMm = isKnown ? readMm : countMm;
        long reached = (long)((nowS + stepS) / SlotS);
        for (slot = Math.Max(slot, reached - totalsMm.Length); slot < reached; )
            totalsMm[++slot % totalsMm.Length] = totalMm + (fallenMm * ((slot * SlotS) - nowS) / stepS);
        nowS = nowS + stepS;
        totalMm = totalMm + fallenMm;
    }

    /// <summary>The rain of the past seconds, at least five minutes of them; NaN while the gauge has failed.</summary>
    public double MmInPast(double seconds)
    {
        double slots = Math.Max(nowS - seconds, 0) / SlotS;
        double beforeMm = totalsMm[(long)slots % totalsMm.Length];
        double afterMm = totalsMm[((long)slots + 1) % totalsMm.Length];
        return isKnown ? totalMm - beforeMm - ((afterMm - beforeMm) * (slots % 1)) : double.NaN;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("totalsMm", totalsMm.AsSpan());
        archive.Keep("slot", ref slot);
        archive.Keep("nowS", ref nowS);
        archive.Keep("totalMm", ref totalMm);
        archive.Keep("countMm", ref countMm);
    }
}
