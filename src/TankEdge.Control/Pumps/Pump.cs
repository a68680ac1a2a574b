using TankEdge.Control.Signals;
using TankEdge.Control.State;

namespace TankEdge.Control.Pumps;

/// <summary>One pump's command, and the timers that protect its motor.</summary>
/// <param name="size">Its flow over that of the mean duty pump.</param>
internal sealed class Pump(PumpSettings settings, double size)
{
    public const int StartsPerHourLimit = 60;

    private const double HourS = 3600;

    // The time since each of the latest starts, newest first.
    private readonly double[] sinceStartS = [.. Enumerable.Repeat(HourS, StartsPerHourLimit)];
    private bool isOn;
    private bool wasTurning;
    private double inStateS;
    private double unansweredS;
    private double lockedOutS;
    private bool hasFailedToStart;
    private bool hasFailedAgain;
    private long starts;
    private double runS;
    private double sinceRestartS = double.PositiveInfinity;
    private double unbiddenS;
    private bool isRagged;
    private double avoidedS;
    private bool isOnRetrial;

    public double Size => size;

    public FaultReset Reset { get; } = new(settings);

    public bool IsOn => isOn;

    /// <summary>How long the pump has been running, or resting.</summary>
    public double InStateS => inStateS;

    /// <summary>True while the pump runs without our command, as it does on Hand or with a welded contactor.</summary>
    public bool RunsUncommanded { get; private set; }

    /// <summary>False on Hand or Off, on a fault, and for a while after it failed to start.</summary>
    public bool IsAvailable { get; private set; }

    /// <summary>Stays true until the pump is seen running.</summary>
    public bool HasFailedToStart => hasFailedToStart;

    /// <summary>True while it runs on Auto, long after it was told to stop.</summary>
    public bool HasFailedToStop => unbiddenS > settings.StartTimeoutS + settings.RampS;

    /// <summary>True from when it turned without delivering, until it is seen to deliver.</summary>
    public bool IsRagged => isRagged;

    /// <summary>True while it is to run only if no other can.</summary>
    public bool IsAvoided => HasLatelyFailed && !isOnRetrial;

    /// <summary>True for a while after it has turned without flow.</summary>
    public bool HasLatelyFailed => avoidedS > 0;

    /// <summary>True while it is not avoided although it has lately failed, since its rags may have gone.</summary>
    public bool IsOnRetrial
    {
        get => isOnRetrial;
        set => isOnRetrial = value && HasLatelyFailed;
    }

    /// <summary>True while its running contact contradicts its command.</summary>
    public bool Disagrees => unansweredS > 0 || unbiddenS > 0;

    public long Starts => starts;

    public double RunS => runS;

    /// <summary>How long until the minimum rest and the limit on starts allow the next start.</summary>
    public double WaitS =>
        Math.Max(
            Math.Max(
                settings.RestMinS - Math.Min(inStateS, sinceRestartS),
                HourS - sinceStartS[settings.StartsPerHourMax - 1]
            ),
            0
        );

    /// <param name="hasSupply">False while the mains are known to be gone, so that no pump can start.</param>
    public void Observe(in PumpContacts contacts, bool hasSupply, double stepS)
    {
        inStateS += stepS;
        avoidedS = Math.Max(avoidedS - stepS, 0);
        lockedOutS = Math.Max(lockedOutS - stepS, 0);
        for (int start = 0; start < sinceStartS.Length && sinceStartS[start] < HourS; start++)
            sinceStartS[start] += stepS;
        sinceRestartS += stepS;
        runS += wasTurning ? stepS : 0;
        unansweredS = isOn && hasSupply && contacts.Running.IsOff ? unansweredS + stepS : 0;
        hasFailedToStart &= !contacts.Running.IsOn;
        if (unansweredS > settings.StartTimeoutS)
        {
            hasFailedAgain = hasFailedToStart;
            hasFailedToStart = true;
            lockedOutS = settings.RetryAfterS;
        }

        // A contact that cannot be read takes no pump out of service: the starter's own protection still holds.
        bool isOnAuto = !contacts.Hand.IsOn && !contacts.Auto.IsOff;
        lockedOutS = isOnAuto ? lockedOutS : 0;
        unbiddenS = !isOn && isOnAuto && contacts.Running.IsOn ? unbiddenS + stepS : 0;
        Reset.Update(isOnAuto && contacts.Fault.IsOn, stepS);
        IsAvailable = isOnAuto && !contacts.Fault.IsOn && lockedOutS == 0 && !HasFailedToStop;
        if (!IsAvailable)
            Stop();
        bool runsByHand = !isOnAuto && (contacts.Running.IsOn || (contacts.Hand.IsOn && !contacts.Running.IsGood));
        RunsUncommanded = runsByHand || HasFailedToStop;
        if (RunsUncommanded && !wasTurning)
            CountStart();
        inStateS = RunsUncommanded ? 0 : inStateS;
        wasTurning = isOn || RunsUncommanded;
    }

    /// <summary>
    /// Shortens the wait after a failed start to the minimum rest. Further tries share the hour evenly, or a long loss
    /// of the supply would use up the starts that are needed when it returns.
    /// </summary>
    public void RetrySoon()
    {
        double spacingS = hasFailedAgain ? (HourS / settings.StartsPerHourMax) - sinceStartS[0] : 0;
        lockedOutS = Math.Min(lockedOutS, Math.Max(settings.RestMinS, spacingS));
    }

    /// <summary>
    /// The pump may have run until the restart, whatever was saved: a power cut loses the last writes.
    /// </summary>
    public void RestAfterRestart() => sinceRestartS = 0;

    public void MarkRagged()
    {
        isRagged = true;
        avoidedS = settings.RetryAfterS;
    }

    /// <summary>The flow shows that none of the pumps which run delivers. The cause may also lie behind them.</summary>
    public void AvoidIfOn() => avoidedS = isOn ? settings.RetryAfterS : avoidedS;

    /// <summary>The flow shows that every pump which runs delivers.</summary>
    public void NoteDelivery()
    {
        isRagged &= !isOn;
        avoidedS = isOn ? 0 : avoidedS;
    }

    public void Start()
    {
        isOn = true;
        wasTurning = true;
        inStateS = 0;
        CountStart();
    }

    public void Stop()
    {
        if (isOn)
        {
            isOn = false;
            wasTurning = false;
            inStateS = 0;
            unansweredS = 0;
        }
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("sinceStartS", sinceStartS);
        archive.Keep("isOn", ref isOn);
        archive.Keep("wasTurning", ref wasTurning);
        archive.Keep("inStateS", ref inStateS);
        archive.Keep("unansweredS", ref unansweredS);
        archive.Keep("lockedOutS", ref lockedOutS);
        archive.Keep("hasFailedToStart", ref hasFailedToStart);
        archive.KeepIfSet("hasFailedAgain", ref hasFailedAgain);
        archive.Keep("starts", ref starts);
        archive.Keep("runS", ref runS);
        archive.Keep("sinceRestartS", ref sinceRestartS);
        archive.Keep("unbiddenS", ref unbiddenS);
        archive.Keep("isRagged", ref isRagged);
        archive.Keep("avoidedS", ref avoidedS);
        archive.KeepIfSet("isOnRetrial", ref isOnRetrial);
        Reset.Keep(archive.Part("reset"));
    }

    private void CountStart()
    {
        Array.Copy(sinceStartS, 0, sinceStartS, 1, sinceStartS.Length - 1);
        sinceStartS[0] = 0;
        starts++;
    }
}
