using TankEdge.Control.State;
using TankEdge.Core;
using TankEdge.Core.Field;
using TankEdge.Core.Messages;

namespace TankEdge.Control.Alarms;

/// <summary>All of a site's alarms, in a panel for each subject.</summary>
internal sealed class SiteAlarms
{
    private readonly AlarmSettings settings;
    private readonly Action<AlarmStatus> changed;
    private readonly List<AlarmPanel> panels = [];
    private AlarmSet hostTrouble;

    /// <param name="changed">Told of each change of state.</param>
    public SiteAlarms(ControlSettings site, Action<AlarmStatus> changed)
    {
        settings = site.Alarms;
        this.changed = changed;
        Tank = Add(site.Tank.Outlet.Parts.Count == 0 ? AlarmCatalogue.OfTank : AlarmCatalogue.In(AlarmScopes.Tank));
    }

    /// <summary>It also holds the alarms of a tank's only outlet.</summary>
    public AlarmPanel Tank { get; }

    /// <summary>The alarms that are not normal.</summary>
    public IReadOnlyList<AlarmStatus> Standing { get; private set; } = [];

    /// <summary>The panel for an outlet's alarms. Ask once for each.</summary>
    public AlarmPanel AddOutlet(PointOwner? outlet) =>
        outlet is null ? Tank : Add(AlarmCatalogue.In(AlarmScopes.Outlet), outlet.Name);

    /// <summary>The panel for the one alarm of a site's own point.</summary>
    public AlarmPanel AddPoint(string name, AlarmDefinition alarm) =>
        Add([new Alarm(AlarmKind.OwnPoint, name, new AlarmDelays(alarm.OnS, alarm.OffS))]);

    public void Update(AlarmSet foundByHost, double stepS)
    {
        if (foundByHost != hostTrouble)
            Tank.SetFromHost(foundByHost);
        hostTrouble = foundByHost;
        foreach (AlarmPanel panel in panels)
            panel.Update(stepS);
    }

    public (Verdict Verdict, string Why) Take(AlarmCommand command)
    {
        bool IsMeant(AlarmStatus alarm) => alarm.Kind == command.Alarm && alarm.Subject == command.Subject;

        if (panels.Find(candidate => candidate.Statuses.Any(IsMeant)) is not { } panel)
            return (Verdict.Refused, "This site has no such alarm.");
        AlarmState before = panel.Statuses.First(IsMeant).State;
        if (!panel.Take(command.Alarm, command.Action, Math.Min(command.DurationS, settings.ShelveMaxS)))
            return (Verdict.Refused, $"That does not apply to an alarm that is {Names.Of(before)}.");
        if (command.Action != AlarmAction.Shelve || command.DurationS <= settings.ShelveMaxS)
            return (Verdict.Accepted, "");
        double hours = settings.ShelveMaxS / 3600;
        return (Verdict.Limited, FormattableString.Invariant($"Shelving lasts at most {hours:0.#} h."));
    }

    public void Keep(StateArchive archive)
    {
        foreach (AlarmPanel panel in panels)
            panel.Keep(archive);
        if (archive.IsLoading)
            ListStanding();
    }

    private AlarmPanel Add(IEnumerable<AlarmKind> kinds, string? subject = null) =>
        Add([.. kinds.Select(kind => new Alarm(kind, subject, settings.DelaysOf(kind)))]);

    private AlarmPanel Add(Alarm[] alarms)
    {
        panels.Add(new AlarmPanel(alarms, Note));
        return panels[^1];
    }

    private void Note(AlarmStatus alarm)
    {
        ListStanding();
        changed(alarm);
    }

    private void ListStanding() =>
        Standing = [.. panels.SelectMany(panel => panel.Statuses).Where(alarm => alarm.State != AlarmState.Normal)];
}
