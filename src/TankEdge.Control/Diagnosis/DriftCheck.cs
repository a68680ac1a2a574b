using TankEdge.Control.Outlets;
using TankEdge.Control.State;
using TankEdge.Core.Field;

namespace TankEdge.Control.Diagnosis;

/// <summary>Weighs what the meters and the balances show, and says which instrument is drifting.</summary>
internal sealed class DriftCheck
{
    private readonly MeterCheck[] meters;
    private readonly LossCheck loss;
    private readonly RunoffBalance? balance;

    // The first verdict on a disagreement stands while it lasts, since the balance soon learns the fault as well.
    private Suspect suspect;

    public DriftCheck(ControlSettings site, IReadOnlyList<SiteOutlet> outlets)
    {
        meters =
        [
            .. from signal in site.Signals
            where signal.Point.Kind == Input.Outflow
            select new MeterCheck(signal.Point.Owner?.Index ?? (outlets.Count > 1 ? outlets.Count : 0), outlets),
        ];
        loss = new LossCheck(site.Tank);
        if (site.Has(Input.RainTotal) && site.Estimation.Areas.Count > 0)
            balance = new RunoffBalance(site.Tank, site.Estimation.LevelNoiseM);
    }

    private enum Suspect
    {
        None,
        Level,
        Meter,
    }

    public bool IsLevelDrifting => suspect == Suspect.Level;

    public bool IsMeterDrifting => suspect == Suspect.Meter;

    /// <summary>True if a meter gave another level in the latest period, whichever of the two is right.</summary>
    public bool IsLevelContradicted { get; private set; }

    /// <summary>True if, in the latest period, no meter was read and the outflow seemed to stay in the tank.</summary>
    public bool IsWaterRetained { get; private set; }

    /// <param name="isLevelSound">False while the level is known to be frozen or noisy.</param>
    /// <param name="isOutletSound">False while an alarm says that the outlet does not do as it is told.</param>
    public void Update(Period period, bool isMetered, bool isLevelSound, bool isOutletSound)
    {
        loss.Update(period);
        balance?.Update(period, isLevelSound);
        foreach (MeterCheck meter in meters)
            meter.Update(period, isLevelSound, mayLearn: isLevelSound && suspect == Suspect.None);

        IsLevelContradicted = Find(MeterFinding.Disagrees) is not null;
        IsWaterRetained = !isMetered && balance?.IsWaterRetained == true;
        Suspect found = isLevelSound ? Blame(isMetered, isOutletSound) : Suspect.None;
        if (found == Suspect.None || suspect == Suspect.None || loss.IsOutOfBounds)
            suspect = found;
    }

    public void KeepDurable(StateArchive archive)
    {
        balance?.KeepDurable(archive.Part("balance"));
        foreach (MeterCheck meter in meters)
            meter.KeepDurable(archive);
    }

    public void KeepTransient(StateArchive archive)
    {
        archive.KeepChoice("suspect", ref suspect);
        loss.Keep(archive.Part("loss"));
        balance?.KeepTransient(archive.Part("balance"));
        foreach (MeterCheck meter in meters)
            meter.KeepTransient(archive);
    }

    private MeterCheck? Find(MeterFinding finding)
    {
        foreach (MeterCheck meter in meters)
        {
            if (meter.Finding == finding)
                return meter;
        }

        return null;
    }

    private Suspect Blame(bool isMetered, bool isOutletSound)
    {
        if (loss.IsOutOfBounds)
            return Suspect.Level;
        if (Find(MeterFinding.Impossible) is not null)
            return Suspect.Meter;

        // An outlet that has really changed leaves the balance whole.
        bool isUnbalanced = loss.FallsTooFast || balance?.IsBroken == true;
        if (Find(MeterFinding.Shifted) is not null)
            return isUnbalanced ? Suspect.Meter : Suspect.None;
        if (Find(MeterFinding.Disagrees) is { } meter)
        {
            if (balance?.RulesOut(meter.LevelExcessM) != true)
                return Suspect.Level;
            return meter.IsStarved && !isUnbalanced ? Suspect.None : Suspect.Meter;
        }

        bool isExcused = Find(MeterFinding.ConfirmsLevel) is not null || IsWaterRetained || !isOutletSound;

        // Another tank may send water that the balance knows nothing of, so a better witness is waited for.
        isExcused |= isMetered && !loss.FallsTooFast && Array.Exists(meters, static one => one.GivesLevel);
        return isUnbalanced && !isExcused ? Suspect.Level : Suspect.None;
    }
}
