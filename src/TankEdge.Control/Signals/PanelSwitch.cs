using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Signals;

/// <summary>
/// The panel's switch as it was last seen. Someone may have a hand in the gate, so a switch that cannot be read does
/// not hand control back.
/// </summary>
internal sealed class PanelSwitch(bool isWired)
{
    // After a start, the valve is left alone for this long if the switch cannot be read.
    private const double PatienceS = 30;

    private bool isManual;
    private bool isKnown = !isWired;
    private double waitedS;

    /// <summary>True once the switch is known, or may be taken, to be on automatic.</summary>
    public bool AllowsMoving => !isManual && (isKnown || waitedS >= PatienceS);

    /// <returns>True while the person at the panel has control.</returns>
    public bool Update(Reading contact, double stepS)
    {
        isKnown |= contact.IsGood;
        waitedS = isKnown ? 0 : waitedS + stepS;
        return isManual = isWired && (contact.IsGood ? contact.IsOn : isManual);
    }

    /// <summary>Knows what another does, for the outputs of a stop.</summary>
    public void CopyFrom(PanelSwitch other)
    {
        isManual = other.isManual;
        isKnown = other.isKnown;
        waitedS = other.waitedS;
    }

    public void KeepDurable(StateArchive archive) => archive.KeepIfSet("isManual", ref isManual);

    public void KeepTransient(StateArchive archive)
    {
        archive.Keep("isKnown", ref isKnown);
        archive.Keep("waitedS", ref waitedS);
    }
}
