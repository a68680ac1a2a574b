using TankEdge.Control.Signals;
using TankEdge.Control.State;

namespace TankEdge.Control.Cleaning;

/// <summary>
/// Runs a tank's mixer and its flushing gate. Both rest without a level, and while the panel has control.
/// </summary>
internal sealed class TankCleaning(MixerSettings? mixer, FlushingGateSettings? gate)
{
    private const double MixerRestMinS = 300;

    // The tank must stay empty and the gauge dry for this long, or the storm is not over.
    private const double SettledS = 600;

    private bool isMixing;
    private double mixerRestedS;
    private bool isFlushDue;
    private double emptyS;
    private double flushLeftS;

    public bool IsMixing => isMixing;

    public bool IsFlushing => flushLeftS > 0;

    /// <summary>Returns a sentence for the journal when a flush begins.</summary>
    public string? Update(Situation seen)
    {
        double? levelM = seen.IsPanelOnManual ? null : seen.LowestLevelM.OrNull();
        mixerRestedS = isMixing ? 0 : mixerRestedS + seen.StepS;
        isMixing = isMixing
            ? levelM > mixer?.StopLevelM
            : levelM >= mixer?.StartLevelM && mixerRestedS >= MixerRestMinS;

        flushLeftS = levelM is null ? 0 : Math.Max(flushLeftS - seen.StepS, 0);
        isFlushDue |= !IsFlushing && seen.LevelM.OrNull() >= gate?.FilledLevelM;
        bool isEmpty = levelM is not null && seen.LevelM.OrNull() <= gate?.EmptyLevelM && !(seen.RainMm.OrNull() > 0);
        emptyS = isEmpty ? emptyS + seen.StepS : 0;
        if (gate is null || !isFlushDue || emptyS < SettledS)
            return null;
        isFlushDue = false;
        flushLeftS = gate.DurationS;
        return "The tank has emptied, so its floor is flushed.";
    }

    public void MakeSafe()
    {
        isMixing = false;
        flushLeftS = 0;
    }

    public void KeepDurable(StateArchive archive) => archive.KeepIfSet("isFlushDue", ref isFlushDue);

    public void KeepTransient(StateArchive archive)
    {
        archive.Keep("isMixing", ref isMixing);
        archive.Keep("mixerRestedS", ref mixerRestedS);
        archive.Keep("emptyS", ref emptyS);
        archive.Keep("flushLeftS", ref flushLeftS);
    }
}
