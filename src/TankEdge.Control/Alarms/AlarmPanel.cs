using TankEdge.Control.State;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Alarms;

/// <summary>
/// The alarms of one subject: the tank, one of several outlets, or one of the site's own points. A cycle sets their
/// conditions and then calls <see cref="Update"/>, which costs nothing while there is no news and no timer runs.
/// </summary>
internal sealed class AlarmPanel
{
    private readonly Alarm[] alarms;
    private readonly Alarm?[] byKind;
    private readonly Action<AlarmStatus> changed;
    private bool isDue = true;

    /// <param name="alarms">In the order of their kinds.</param>
    /// <param name="changed">Told of each change of state.</param>
    public AlarmPanel(Alarm[] alarms, Action<AlarmStatus> changed)
    {
        this.alarms = alarms;
        this.changed = changed;
        byKind = new Alarm?[(int)alarms[^1].Status.Kind + 1];
        foreach (Alarm alarm in alarms)
            byKind[(int)alarm.Status.Kind] = alarm;
    }

    public IEnumerable<AlarmStatus> Statuses => alarms.Select(alarm => alarm.Status);

    /// <summary>True if the condition has outlasted its delay, whether or not anyone is being told.</summary>
    public bool IsAbnormal(AlarmKind kind) => Of(kind).IsAbnormal;

    public void Set(AlarmKind kind, bool isPresent)
    {
        Alarm alarm = Of(kind);
        isDue |= alarm.IsPresent != isPresent;
        alarm.IsPresent = isPresent;
    }

    /// <summary>Sets <see cref="Alarm.IsExplained"/>.</summary>
    public void Explain(AlarmKind kind, bool isExplained)
    {
        Alarm alarm = Of(kind);
        isDue |= alarm.IsExplained != isExplained;
        alarm.IsExplained = isExplained;
    }

    /// <summary>Replaces the conditions that the host has found. They count beside the controller's own.</summary>
    public void SetFromHost(AlarmSet trouble)
    {
        isDue = true;
        foreach (Alarm alarm in alarms)
            alarm.IsFoundByHost = trouble.Has(alarm.Status.Kind);
    }

    public void Suppress(params ReadOnlySpan<AlarmKind> kinds)
    {
        foreach (AlarmKind kind in kinds)
            Of(kind).IsSuppressed = true;
    }

    public void Update(double stepS)
    {
        if (!isDue)
            return;
        isDue = false;
        foreach (Alarm alarm in alarms)
        {
            AlarmState before = alarm.Status.State;
            alarm.Update(stepS);
            isDue |= alarm.IsTiming;
            Note(alarm, before);
        }
    }

    /// <summary>False if the action has no meaning in the alarm's present state.</summary>
    public bool Take(AlarmKind kind, AlarmAction action, double shelveS)
    {
        Alarm alarm = Of(kind);
        AlarmState before = alarm.Status.State;
        if (!alarm.Take(action, shelveS))
            return false;
        isDue = true;
        Note(alarm, before);
        return true;
    }

    public void Keep(StateArchive archive)
    {
        isDue |= archive.IsLoading;
        foreach (Alarm alarm in alarms)
            alarm.Keep(archive.Part(alarm.Status.Name));
    }

    private Alarm Of(AlarmKind kind) =>
        byKind[(int)kind] ?? throw new ArgumentOutOfRangeException(nameof(kind), kind, "Its row has another scope.");

    private void Note(Alarm alarm, AlarmState before)
    {
        if (alarm.Status.State != before)
            changed(alarm.Status);
    }
}
