using TankEdge.Control.Signals;
using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Pumps;

/// <summary>What the water itself calls for: the stages by level, the backup floats, and dry-run protection.</summary>
internal sealed class PumpCall(PumpSettings settings)
{
    // A clean-out that has not reached its level by then never will.
    private const double CleanOutMaxS = 300;

    // A sensor that is saturated for longer may be fouled, and the well empty.
    private const double SaturatedMaxS = 7200;

    // Once this share of the water under the high float has been pumped, a low float that is still up may be stuck.
    private const double EmptiedShare = 0.9;

    private double saturatedS;
    private int stages;
    private bool isDry;
    private bool floatsCall;
    private double sinceHighFloatS;
    private double sinceCleanOutS;
    private double belowStopS;
    private bool areFloatsProven;

    /// <summary>How many stages are between their start and stop levels.</summary>
    public int Stages => stages;

    /// <summary>True from the dry-run level until the water is back at the lowest stop level.</summary>
    public bool IsDry => isDry;

    /// <summary>True while one witness says dry and another says that the pumps should run.</summary>
    public bool IsDisputed { get; private set; }

    /// <summary>True from the high float going up until the water is gone, or the run-on time ends.</summary>
    public bool FloatsCall => floatsCall;

    /// <summary>True without a level, while the water was last high and must still be above the stop level.</summary>
    public bool MemoryCalls { get; private set; }

    /// <summary>True while nothing can tell when to run the pumps.</summary>
    public bool IsBlind { get; private set; }

    /// <summary>True if something vouches for the water.</summary>
    /// <param name="byOperator">For an operator, a raised low float is enough.</param>
    public bool MayRun(Situation seen, bool byOperator) =>
        !isDry && (seen.LevelM.IsGood || floatsCall || MemoryCalls || (byOperator && seen.LowFloat.IsOn));

    public void Update(Situation seen)
    {
        // One witness that says dry stops the pumps, unless two others say that there is plenty of water. With one
        // against one, a spill that is alarmed is the lesser harm than a pump that burns out and spills for weeks.
        bool isLow =
            seen.LowestLevelM.TryGet(out double lowestM)
            && (lowestM <= settings.DryRunLevelM || (isDry && lowestM < settings.Stages[0].StopLevelM));
        bool isPlenty = seen.LevelM.OrNull() >= settings.Stages[0].StartLevelM || seen.IsLevelOverRange;
        int sayWet = (seen.HighFloat.IsOn ? 1 : 0) + (seen.LowFloat.IsOn ? 1 : 0) + (isPlenty ? 1 : 0);
        isDry = (seen.LowFloat.IsOff || isLow) && (sayWet < 2 || (seen.LowFloat.IsOff && isLow));
        IsDisputed = (seen.LowFloat.IsOff || isLow) && (isPlenty || seen.HighFloat.IsOn);

        sinceHighFloatS = seen.HighFloat.IsOn ? 0 : sinceHighFloatS + seen.StepS;
        bool isWaterLeft = seen.LowFloat.IsOn && seen.DrainedSinceHighFloat < EmptiedShare;
        floatsCall =
            !isDry && (seen.HighFloat.IsOn || (floatsCall && (isWaterLeft || sinceHighFloatS < settings.FloatRunOnS)));

        stages = Math.Min(stages, settings.Stages.Count);
        sinceCleanOutS += seen.StepS;
        saturatedS = seen.IsLevelOverRange ? saturatedS + seen.StepS : 0;
        MemoryCalls = IsBlind = false;
        if (!seen.LevelM.TryGet(out double levelM))
        {
            DoWithoutLevel(seen);
            DoubtFloats(seen, isCalled: floatsCall || MemoryCalls);
            return;
        }
        while (stages < settings.Stages.Count && levelM >= settings.Stages[stages].StartLevelM)
            stages++;
        bool isCleaningOut = CleansOut(levelM, seen.StepS);
        while (stages > (isCleaningOut ? 1 : 0) && levelM <= settings.Stages[stages - 1].StopLevelM)
            stages--;
        floatsCall &= seen.HighFloat.IsOn || stages > 0;
        DoubtFloats(seen, isCalled: floatsCall || stages > 0);
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("stages", ref stages);
        archive.Keep("isDry", ref isDry);
        archive.Keep("floatsCall", ref floatsCall);
        archive.Keep("sinceHighFloatS", ref sinceHighFloatS);
        archive.Keep("sinceCleanOutS", ref sinceCleanOutS);
        archive.Keep("belowStopS", ref belowStopS);
        archive.Keep("saturatedS", ref saturatedS);
        archive.KeepIfSet("areFloatsProven", ref areFloatsProven);
    }

    private void DoWithoutLevel(Situation seen)
    {
        // With a low float alone, all water above it is pumped out.
        floatsCall |= !isDry && !seen.HighFloat.IsGood && seen.LowFloat.IsOn;
        bool wasHigh = seen.WasLastHigh || stages == settings.Stages.Count;
        MemoryCalls = !isDry && wasHigh && seen.LevelAtLeastM > settings.Stages[0].StopLevelM;
        IsBlind =
            (!MemoryCalls || saturatedS > SaturatedMaxS)
            && !floatsCall
            && !seen.HighFloat.IsGood
            && !seen.LowFloat.IsGood;
    }

    // What holds the level may hold the floats too. They are relied on once the high one has called for the pumps.
    private void DoubtFloats(Situation seen, bool isCalled)
    {
        bool isHeld = seen.IsLevelHeld || seen.LevelM.Quality == Quality.Frozen;
        areFloatsProven = (isHeld || !seen.LevelM.IsGood) && (areFloatsProven || seen.HighFloat.IsOn);
        IsBlind |= isHeld && !isCalled && !areFloatsProven;
    }

    // A run that is due to clear the well goes on past the stop level.
    private bool CleansOut(double levelM, double stepS)
    {
        bool isDue = settings.CleanOutEveryS > 0 && sinceCleanOutS >= settings.CleanOutEveryS;
        if (!isDue || stages == 0 || levelM > settings.Stages[0].StopLevelM)
        {
            belowStopS = 0;
            return false;
        }

        belowStopS += stepS;
        if (levelM > settings.CleanOutLevelM && belowStopS < CleanOutMaxS && !isDry)
            return true;
        sinceCleanOutS = 0;
        return false;
    }
}
