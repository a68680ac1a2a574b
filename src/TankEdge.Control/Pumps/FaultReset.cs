using TankEdge.Control.State;

namespace TankEdge.Control.Pumps;

/// <summary>
/// Resets a tripped drive after a wait, a few times a day. A fault that keeps returning is left alone.
/// </summary>
internal sealed class FaultReset(PumpSettings settings)
{
    private const double PulseS = 2;
    private const double DayS = 86400;

    private double trippedS;
    private double pulseLeftS;
    private double sinceFirstS;
    private int resets;

    public bool IsResetting => pulseLeftS > 0;

    /// <param name="isTripped">True while the drive has a fault, and the pump is on Auto.</param>
    public void Update(bool isTripped, double stepS)
    {
        pulseLeftS = Math.Max(pulseLeftS - stepS, 0);
        trippedS = isTripped ? trippedS + stepS : 0;
        sinceFirstS = resets > 0 ? sinceFirstS + stepS : 0;
        resets = sinceFirstS < DayS ? resets : 0;
        if (trippedS < settings.ResetAfterS || resets >= settings.ResetsPerDayMax || IsResetting)
            return;
        resets++;
        trippedS = 0;
        pulseLeftS = PulseS;
    }

    public void Cancel() => pulseLeftS = trippedS = 0;

    public void Keep(StateArchive archive)
    {
        archive.Keep("trippedS", ref trippedS);
        archive.Keep("pulseLeftS", ref pulseLeftS);
        archive.Keep("sinceFirstS", ref sinceFirstS);
        archive.Keep("resets", ref resets);
    }
}
