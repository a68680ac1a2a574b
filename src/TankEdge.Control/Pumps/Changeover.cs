using TankEdge.Control.Signals;
using TankEdge.Control.State;

namespace TankEdge.Control.Pumps;

/// <summary>
/// Says which running pump a standby should replace: on too little flow, on a level that does not fall, and on running
/// time. Which of several pumps is ragged cannot be measured, so they are taken out in turn. The one whose absence
/// brings the flow back has failed: it alone ran whenever flow lacked, and stands now that it does not.
/// </summary>
internal sealed class Changeover(PumpSettings settings, Pump[] pumps, PumpCall call, OutletSituation own)
{
    // Flow is lacking if this share of the smallest running pump's is missing.
    private const double LackingShare = 0.65;
    private const double NoFlowS = 60;
    private const double NotFallingS = 600;

    // Once each pump has been out, the cause is elsewhere, and further turns are this far apart.
    private const double LaterTurnsS = 3600;

    // While flow lacks at high water, neither a later turn nor a pump that has failed waits longer than this.
    private const double UrgentTurnsS = 600;

    private long switches;
    private double steadyS;
    private double lackingS;
    private double deliveringS;
    private double levelAtStartM;
    private double notFallingS;
    private int turns;

    // A bit for each pump that has run all the while that flow lacked.
    private int suspects;
    private bool isShort;

    public bool IsFlowLacking => lackingS >= NoFlowS;

    /// <summary>True while flow lacks, and no pump has yet been replaced for it.</summary>
    public bool AwaitsFirstTurn => IsFlowLacking && turns == 0;

    /// <summary>True from when the meter misses flow until it no longer does, through any changes of pumps.</summary>
    public bool IsShort => isShort;

    /// <summary>True while a meter shows that the pumps which seem to run do deliver.</summary>
    public bool IsFlowProven => deliveringS > 0;

    /// <summary>Judges the pumps that run.</summary>
    /// <param name="expectedM3s">What they should deliver.</param>
    /// <param name="ratedM3s">What the main takes. Pumps that add up to more may deliver only this.</param>
    /// <param name="smallestM3s">What the smallest of them should; 0 if none runs.</param>
    /// <returns>The pump to replace, if any.</returns>
    public int? Update(Situation seen, long switchCount, double expectedM3s, double smallestM3s, double ratedM3s)
    {
        bool hasSwitched = switchCount != switches;
        switches = switchCount;
        steadyS = hasSwitched ? 0 : steadyS + seen.StepS;
        bool isJudged = smallestM3s > 0 && !hasSwitched && own.MeteredOutflowM3s.IsGood && !own.IsMeterDead;
        double meteredM3s = own.MeteredOutflowM3s.OrNull() ?? 0;
        bool isLacking = Math.Min(expectedM3s, ratedM3s) - meteredM3s > LackingShare * smallestM3s;
        bool doAllDeliver = expectedM3s - meteredM3s <= LackingShare * smallestM3s;
        lackingS = isJudged && isLacking ? lackingS + seen.StepS : 0;
        deliveringS = isJudged && doAllDeliver ? deliveringS + seen.StepS : 0;
        isShort = hasSwitched ? isShort && smallestM3s > 0 : isJudged && isLacking;
        WatchLevel(seen, isRunning: smallestM3s > 0 && !hasSwitched);

        // If flow lacks without any of the suspects, more than one thing is wrong, and the search begins again.
        if (IsFlowLacking)
            suspects = (suspects & OnSet()) is not 0 and var still ? still : OnSet();
        if (deliveringS >= NoFlowS)
            TakeFlowAsProof();
        if (IsFlowLacking && meteredM3s < smallestM3s / 2 && expectedM3s > smallestM3s)
            Array.ForEach(pumps, static pump => pump.AvoidIfOn());

        // For a while nothing turns if a running contact lags, or a standby fails to start. The search outlasts that.
        bool isAtRest =
            smallestM3s == 0 && OnSet() == 0 && call is { Stages: 0, FloatsCall: false, MemoryCalls: false };
        if (isAtRest)
            turns = 0;
        if (isAtRest || own.IsMeterDead)
            suspects = 0;

        bool isUrgent = IsFlowLacking && (seen.WasLastHigh || seen.HighFloat.IsOn);
        OfferRetrials(isUrgent);
        if (LongestRunning() is not { } longest)
            return null;
        bool mayTurn = turns < pumps.Length || steadyS >= (isUrgent ? UrgentTurnsS : LaterTurnsS);
        bool isVouchedFor = deliveringS > 0 && !seen.IsLevelOrMeterSuspected;
        bool isInDoubt = IsFlowLacking || (notFallingS >= NotFallingS && !isVouchedFor);
        bool hasRunLong = settings.RunMaxS > 0 && pumps[longest].InStateS >= settings.RunMaxS;
        return (isInDoubt && mayTurn) || hasRunLong ? longest : null;
    }

    public void NoteReplaced() => turns = Math.Min(turns + 1, pumps.Length);

    public void Keep(StateArchive archive)
    {
        archive.Keep("switches", ref switches);
        archive.Keep("steadyS", ref steadyS);
        archive.Keep("lackingS", ref lackingS);
        archive.Keep("deliveringS", ref deliveringS);
        archive.Keep("levelAtStartM", ref levelAtStartM);
        archive.Keep("notFallingS", ref notFallingS);
        archive.Keep("turns", ref turns);
        archive.Keep("suspects", ref suspects);
        archive.KeepIfSet("isShort", ref isShort);
    }

    private void WatchLevel(Situation seen, bool isRunning)
    {
        double levelM = seen.LevelM.OrNull() ?? seen.LevelAtLeastM;
        bool isHigh = seen.HighFloat.IsOn || levelM >= settings.Stages[0].StartLevelM;
        notFallingS = isRunning && isHigh ? notFallingS + seen.StepS : 0;
        bool hasFallen = seen.LevelM.IsGood && levelM < levelAtStartM && !seen.WasLastHigh;
        if (notFallingS == 0 || (notFallingS >= NotFallingS && hasFallen))
        {
            levelAtStartM = levelM;
            notFallingS = 0;
        }
    }

    private void TakeFlowAsProof()
    {
        // Without a turn, fewer pumps may only have hidden a narrow main or a meter that reads low.
        int absent = turns > 0 ? suspects & ~OnSet() : 0;
        for (int index = 0; index < pumps.Length; index++)
        {
            if (absent == 1 << index)
                pumps[index].MarkRagged();
        }

        foreach (Pump pump in pumps)
            pump.NoteDelivery();
        suspects = 0;
        turns = 0;
    }

    // A standby that has not failed goes first. A retrial lasts until the meter has judged it.
    private void OfferRetrials(bool isUrgent)
    {
        bool isNeeded =
            isUrgent
            && !Array.Exists(pumps, static pump => pump is { IsOn: false, IsAvailable: true, HasLatelyFailed: false });
        foreach (Pump pump in pumps)
        {
            pump.IsOnRetrial = pump.IsOn
                ? pump.IsOnRetrial && !IsFlowLacking
                : isNeeded && pump.InStateS >= UrgentTurnsS;
        }
    }

    private int OnSet()
    {
        int set = 0;
        for (int index = 0; index < pumps.Length; index++)
            set |= pumps[index].IsOn ? 1 << index : 0;
        return set;
    }

    // A pump that is in doubt goes first.
    private int? LongestRunning()
    {
        int? longest = null;
        for (int index = 0; index < pumps.Length; index++)
        {
            (bool, double) Rank(int pump) => (pumps[pump].IsRagged || pumps[pump].IsAvoided, pumps[pump].InStateS);
            if (pumps[index].IsOn && (longest is not { } best || Rank(index).CompareTo(Rank(best)) > 0))
                longest = index;
        }

        return longest;
    }
}
