using TankEdge.CallOut.Settings;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Hosting.Status;

namespace TankEdge.CallOut.Decisions;

/// <summary>
/// Follows the alarms in a service's status: which stand, which are answered and which have returned.
/// </summary>
internal sealed class IncidentList(IEnumerable<Incident> restored)
{
    public const int TankIncidentsMax = 20_000;

    private static readonly string TanksSilent = Names.Of(AlarmKind.TanksSilent);

    private readonly Dictionary<(string? Tank, string Name), Incident> incidents = restored
        .DistinctBy(incident => (incident.Tank, incident.Name))
        .ToDictionary(incident => (incident.Tank, incident.Name));
    private readonly Dictionary<string, TankReport> latestReports = [];
    private double runningS;

    public IReadOnlyCollection<Incident> All => incidents.Values;

    /// <summary>The alarms in the latest status that found no room.</summary>
    public int Untracked { get; private set; }

    /// <summary>Rises with each change that should be saved at once. Timers do not count.</summary>
    public long Revision { get; private set; }

    public void NoteChange() => Revision++;

    /// <summary>One of the coordinator's own alarms, or null.</summary>
    public Incident? Own(string name) => incidents.GetValueOrDefault((null, name));

    public void Remove(Func<Incident, bool> isDone)
    {
        foreach (Incident incident in incidents.Values.Where(isDone))
        {
            incidents.Remove((incident.Tank, incident.Name));
            NoteChange();
        }
    }

    /// <summary>False unless the coordinator has that alarm now.</summary>
    public bool Acknowledge(string name, string user)
    {
        if (Own(name) is not { IsPresent: true } incident)
            return false;
        incident.StopCalling(Stage.Acknowledged);
        incident.AcknowledgedBy ??= user;
        NoteChange();
        return true;
    }

    public void Follow(ServiceStatus status, double elapsedS, DateTime utc, CallOutSettings settings)
    {
        runningS += elapsedS;
        Untracked = 0;
        var reports = status.Tanks.ToDictionary(tank => tank.Id, tank => tank.IsStale ? null : tank.Report);
        foreach (Incident incident in All)
            incident.IsPresent = false;
        foreach ((string tank, TankReport? report) in reports)
        {
            if (report is not null)
                SeeTank(tank, report, utc);
        }

        SeeCoordinator(status.Troubles, [.. status.Tanks.Where(tank => tank.IsSilent).Select(tank => tank.Id)], utc);

        // A silent tank takes no acknowledgement, so that of its silence stands in.
        bool isSilenceAnswered = Own(TanksSilent) is { Stage: Stage.Acknowledged };
        foreach (Incident incident in All)
        {
            bool isKnown = incident.Tank is { } tank
                ? !reports.TryGetValue(tank, out TankReport? report) || report is not null
                : incident.IsConfirmed || runningS >= settings.SettleS;
            if (incident.Tank is not null && !reports.ContainsKey(incident.Tank))
                incident.Text = "The tank has been taken out of the network file, and is no longer watched.";
            if (isKnown && !incident.IsPresent && incident.Stage != Stage.Returned)
                Miss(incident, elapsedS, utc, settings.ReturnAfterS);
            incident.IsCalling =
                incident is { Stage: Stage.Unacknowledged, GoneUtc: null }
                && (incident.IsPresent || (incident.Tank is not null && !isSilenceAnswered));
        }
    }

    private static Stage StageOf(AlarmState state) =>
        state switch
        {
            AlarmState.Unacknowledged => Stage.Unacknowledged,
            AlarmState.Acknowledged => Stage.Acknowledged,
            AlarmState.Normal or AlarmState.ReturnedUnacknowledged => Stage.Returned,
            _ => Stage.Muted,
        };

    private void SeeTank(string tank, TankReport report, DateTime utc)
    {
        TankReport? before = latestReports.GetValueOrDefault(tank);
        latestReports[tank] = report;
        foreach (AlarmStatus alarm in report.Alarms)
        {
            // One that came and went between two looks stood for a moment.
            bool wasMissed =
                alarm.State == AlarmState.ReturnedUnacknowledged
                && before?.Alarms.Any(one => one.Name == alarm.Name) == false;
            Stage stage = wasMissed ? Stage.Unacknowledged : StageOf(alarm.State);
            bool isOpen =
                incidents.TryGetValue((tank, alarm.Name), out Incident? known) && known.Stage != Stage.Returned;
            if (stage == Stage.Returned || (!isOpen && stage != Stage.Unacknowledged))
                continue;
            if (known is null && incidents.Count >= TankIncidentsMax)
            {
                Untracked++;
                continue;
            }

            Incident incident = See(tank, alarm.Name, utc);
            AlarmDefinition definition = report.DefinitionOf(alarm);
            incident.Priority = definition.Priority;
            incident.Text = definition.Text;
            if (stage == incident.Stage)
                continue;
            if (stage == Stage.Unacknowledged)
                incident.CallAgain();
            else
                incident.StopCalling(stage);
            NoteChange();
        }
    }

    private void SeeCoordinator(IReadOnlyList<string> troubles, string[] silentTanks, DateTime utc)
    {
        foreach (var alarm in troubles.Select(trouble => trouble.Split(": ", 2)).GroupBy(parts => parts[0]))
        {
            Incident incident = See(tank: null, alarm.Key, utc);
            string text = string.Join(' ', alarm.Select(parts => parts[^1]));
            incident.Priority = Names.TryParse(alarm.Key, out AlarmKind kind)
                ? AlarmCatalogue.Of(kind).Priority
                : AlarmPriority.Medium;

            // One alarm covers all tanks, and one that is known to be dead must not hide the next.
            if (alarm.Key == TanksSilent && !silentTanks.SequenceEqual(incident.SilentTanks))
            {
                if (silentTanks.Except(incident.SilentTanks).Any())
                    incident.CallAgain();
                incident.SilentTanks = silentTanks;
                NoteChange();
            }

            incident.Text = text;
        }
    }

    private Incident See(string? tank, string name, DateTime utc)
    {
        if (!incidents.TryGetValue((tank, name), out Incident? incident))
        {
            incident = new Incident
            {
                Tank = tank,
                Name = name,
                Stage = Stage.Returned,
            };
            incidents.Add((tank, name), incident);
        }

        if (incident.Stage == Stage.Returned)
        {
            incident.SinceUtc = utc;
            incident.CallAgain();
            NoteChange();
        }

        incident.IsPresent = true;
        incident.IsConfirmed = true;
        incident.GoneUtc = null;
        incident.GoneS = 0;
        return incident;
    }

    private void Miss(Incident incident, double elapsedS, DateTime utc, double returnAfterS)
    {
        incident.GoneS += incident.GoneUtc is null ? 0 : elapsedS;
        incident.GoneUtc ??= utc;
        if (incident.GoneS < returnAfterS)
            return;
        incident.Stage = Stage.Returned;
        NoteChange();
    }
}
