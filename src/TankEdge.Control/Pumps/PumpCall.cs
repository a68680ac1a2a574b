using TankEdge.Control.Signals;
using TankEdge.Control.State;

namespace TankEdge.Control.Pumps;

/// <summary>What the water itself calls for: the stages by level, the backup floats, and dry-run protection.</summary>
internal sealed class PumpCall(PumpSettings settings)
{
    private int stages;
    private bool isDry;
    private bool floatsCall;
    private double sinceHighFloatS;

    /// <summary>How many stages are between their start and stop levels.</summary>
    public int Stages => stages;

    /// <summary>True from the dry-run level until the water is back at the lowest stop level.</summary>
    public bool IsDry => isDry;

    /// <summary>True while one witness says dry and another says that the pumps should run.</summary>
    public bool IsDisputed { get; private set; }

    /// <summary>True from the high float going up until the low float drops, or the run-on time ends.</summary>
    public bool FloatsCall => floatsCall;

    public void Update(Situation seen)
    {
        // One witness that says dry stops the pumps, unless two others say that there is plenty of water. With one
        // against one, a spill that is alarmed is the lesser harm than a pump that burns out and spills for weeks.
        bool isLow =
            seen.LowestLevelM.TryGet(out double lowestM)
            && (lowestM <= settings.DryRunLevelM || (isDry && lowestM < settings.Stages[0].StopLevelM));
        bool isPlenty = seen.LevelM.OrNull() >= settings.Stages[0].StartLevelM;
        int sayWet = (seen.HighFloat.IsOn ? 1 : 0) + (seen.LowFloat.IsOn ? 1 : 0) + (isPlenty ? 1 : 0);
        isDry = (seen.LowFloat.IsOff || isLow) && (sayWet < 2 || (seen.LowFloat.IsOff && isLow));
        IsDisputed = (seen.LowFloat.IsOff || isLow) && (isPlenty || seen.HighFloat.IsOn);

        sinceHighFloatS = seen.HighFloat.IsOn ? 0 : sinceHighFloatS + seen.StepS;
        floatsCall =
            !isDry
            && (seen.HighFloat.IsOn || (floatsCall && (seen.LowFloat.IsOn || sinceHighFloatS < settings.FloatRunOnS)));

        stages = Math.Min(stages, settings.Stages.Count);
        if (!seen.LevelM.TryGet(out double levelM))
            return;
        while (stages < settings.Stages.Count && levelM >= settings.Stages[stages].StartLevelM)
            stages++;
        while (stages > 0 && levelM <= settings.Stages[stages - 1].StopLevelM)
            stages--;
        floatsCall &= seen.HighFloat.IsOn || stages > 0;
    }

    public void Keep(StateArchive archive)
    {
        archive.Keep("stages", ref stages);
        archive.Keep("isDry", ref isDry);
        archive.Keep("floatsCall", ref floatsCall);
        archive.Keep("sinceHighFloatS", ref sinceHighFloatS);
    }
}
