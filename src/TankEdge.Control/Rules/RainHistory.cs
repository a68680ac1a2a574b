using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Rules;

/// <summary>One gauge's rain over the past hours, kept as its running total every five minutes.</summary>
/// <param name="keepsWholeHours">True to keep the total at each whole hour too, as SWMM does.</param>
internal sealed class RainHistory(int hours, bool keepsWholeHours = false)
{
    public const double SlotS = 300;

    private readonly double[] totalsMm = new double[(hours * 12) + 3];
    private readonly double[] hourlyTotalsMm = new double[keepsWholeHours ? hours + 1 : 0];
    private long hour;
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

    /// <summary>Call it after each step with the number of the hour under way.</summary>
    public void Reach(long newHour)
    {
        // A clock that is put back repeats an hour.
        int passed = (int)Math.Clamp(newHour - hour, 0, hourlyTotalsMm.Length);
        hour = newHour;
        hourlyTotalsMm.AsSpan(0, hourlyTotalsMm.Length - passed).CopyTo(hourlyTotalsMm.AsSpan(passed));
        hourlyTotalsMm.AsSpan(0, passed).Fill(totalMm);
    }

    /// <summary>
    /// The rain of the latest whole hours, without the one under way; NaN while the gauge has failed.
    /// </summary>
    public double MmInWholeHours(int count) => isKnown ? hourlyTotalsMm[0] - hourlyTotalsMm[count] : double.NaN;

    public void Keep(StateArchive archive)
    {
        if (keepsWholeHours)
        {
            archive.Keep("hourlyTotalsMm", hourlyTotalsMm.AsSpan());
            archive.Keep("hour", ref hour);
        }

        archive.Keep("totalsMm", totalsMm.AsSpan());
        archive.Keep("slot", ref slot);
        archive.Keep("nowS", ref nowS);
        archive.Keep("totalMm", ref totalMm);
        archive.Keep("countMm", ref countMm);
    }
}
