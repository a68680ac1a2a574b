using TankEdge.CallOut.Settings;
using TankEdge.Core;
using TankEdge.Core.Messages;
using TankEdge.Core.Time;
using TankEdge.Hosting.Status;

namespace TankEdge.CallOut.Decisions;

/// <summary>
/// Decides who is told what, and when, on the time that is passed in. It sends nothing itself, and is not thread-safe.
/// Delays run on the monotonic clock; the wall clock only says who is on duty, and labels the alarms.
/// </summary>
internal sealed class Dispatcher(CallOutSettings settings, IEnumerable<Incident> restored)
{
    // A trouble that is not in the catalogue, such as the link's, has no delay of its own, and shows at each reconnect.
    private const double UncataloguedAfterS = 60;
    private const double UnheardMaxS = 600;

    private static readonly string CallOutFailing = Names.Of(AlarmKind.CallOutFailing);

    private readonly Dictionary<string, Outbox> outboxes = [];
    private Attempts heartbeats = new();
    private double heartbeatAtS = double.NegativeInfinity;
    private double nowS = double.NaN;

    public CallOutSettings Settings { get; private set; } = settings;

    public IncidentList Incidents { get; } = new(restored);

    /// <summary>What keeps call-outs from arriving, in sentences. Null if nothing does.</summary>
    public string? Trouble
    {
        get
        {
            List<string> troubles = [];
            if (FailingRecipients() is [var first, ..] failing)
            {
                troubles.Add(
                    $"Call-outs do not reach {string.Join(", ", failing)}. {outboxes[first].Attempts.Failure}"
                );
            }
            if (Settings.Heartbeat is not null && heartbeats.IsFailing)
                troubles.Add($"The heartbeat does not arrive. {heartbeats.Failure}");
            if (Incidents.Untracked > 0)
                troubles.Add($"There are more than {IncidentList.TankIncidentsMax} alarms, and the rest call nobody.");
            return troubles.Count > 0 ? string.Join(' ', troubles) : null;
        }
    }

    /// <summary>What has been told is kept by the recipients' names. Whatever was failing is tried at once.</summary>
    public void Reconfigure(CallOutSettings changed)
    {
        Settings = changed;
        if (changed.Heartbeat is null)
            heartbeats = new Attempts();
        heartbeats.StopWaiting();
        foreach (Outbox outbox in outboxes.Values)
            outbox.Attempts.StopWaiting();
    }

    /// <summary>Returns the messages to send now. The outcome of each goes to <see cref="Finish"/>.</summary>
    public List<Message> Run(ServiceStatus status, Moment now)
    {
        double elapsedS = now.MonotonicS > nowS ? now.MonotonicS - nowS : 0;
        nowS = now.MonotonicS;
        Recipient[] onDuty = [.. Settings.Recipients.Where(one => one.IsOnDuty(now.Utc, Settings.TimeZone))];
        foreach (Incident incident in Incidents.All)
            Age(incident, onDuty, elapsedS);
        if (Settings.Recipients.Count > 0)
            Incidents.Follow(status, elapsedS, now.Utc, Settings);
        foreach (Incident incident in Incidents.All.Where(incident => incident.IsCalling))
            Call(incident, onDuty);
        Forget();

        List<Message> due = [];
        foreach (Recipient recipient in onDuty)
        {
            outboxes.TryAdd(recipient.Name, new Outbox());
            if (outboxes[recipient.Name].TakeDue(recipient, Incidents, nowS, Settings) is { } entries)
                due.Add(new Message(status.Id, recipient, entries));
        }

        return due;
    }

    /// <param name="failure">Why it was not delivered, or null if it was.</param>
    public void Finish(Message message, string? failure)
    {
        Outbox outbox = outboxes[message.To.Name];
        bool wasFailing = outbox.Attempts.IsFailing;
        outbox.Finish(message.To.Name, failure, nowS);
        bool isNewlyFailing = outbox.Attempts.IsFailing && !wasFailing;

        // One alarm covers all recipients, and one that is known to be dead must not hide the next.
        if (isNewlyFailing && Incidents.Own(CallOutFailing) is { IsPresent: true, Stage: Stage.Acknowledged } alarm)
            alarm.CallAgain();
        if (failure is null || isNewlyFailing)
            Incidents.NoteChange();
    }

    /// <summary>
    /// Where to post a heartbeat now, or null. It is withheld while nobody can be told that call-outs fail, since
    /// whoever watches it is then the only one left to raise the alarm.
    /// </summary>
    public Webhook? TakeHeartbeat()
    {
        bool isUnheard =
            Incidents.Own(CallOutFailing) is { IsCalling: true, WaitedS: >= UnheardMaxS } alarm
            && !alarm.Notices.Values.Any(notice => notice.Knows)
            && FailingRecipients().Length > 0;
        bool isDue = heartbeats.Failure is not null || nowS - heartbeatAtS >= Settings.HeartbeatEveryS;
        if (Settings.Heartbeat is null || isUnheard || !isDue || !heartbeats.MayBegin(nowS))
            return null;
        heartbeats.Begin();
        heartbeatAtS = nowS;
        return Settings.Heartbeat;
    }

    /// <inheritdoc cref="Finish"/>
    public void FinishHeartbeat(string? failure) => heartbeats.End(failure, nowS);

    // An alarm that waits for the morning does not escalate overnight.
    private static void Age(Incident incident, Recipient[] onDuty, double elapsedS)
    {
        if (incident.Stage == Stage.Unacknowledged && onDuty.Any(recipient => recipient.Takes(incident.Priority)))
            incident.WaitedS += elapsedS;
        foreach (Notice notice in incident.Notices.Values)
            notice.CalledAgoS += elapsedS;
    }

    private void Call(Incident incident, Recipient[] onDuty)
    {
        double delayS =
            incident.Tank is null && !Names.TryParse(incident.Name, out AlarmKind _) ? UncataloguedAfterS : 0;
        foreach (Recipient recipient in onDuty)
        {
            if (!recipient.Takes(incident.Priority) || incident.WaitedS < delayS + recipient.AfterS)
                continue;
            if (!incident.Notices.TryGetValue(recipient.Name, out Notice? notice))
                incident.Notices.Add(recipient.Name, notice = new Notice());
            if (notice.IsOwed || notice.CalledAgoS < Settings.RepeatS)
                continue;
            notice.IsOwed = true;
            Incidents.NoteChange();
        }
    }

    // Recipients that the settings no longer have, and incidents of which all is told. A message under way may yet
    // tell someone of an alarm, who is then owed its return.
    private void Forget()
    {
        HashSet<string> names = [.. Settings.Recipients.Select(recipient => recipient.Name)];
        HashSet<string> busy = [.. outboxes.Where(named => named.Value.Attempts.IsUnderWay).Select(named => named.Key)];
        foreach (string name in outboxes.Keys.Where(name => !names.Contains(name) && !busy.Contains(name)))
            outboxes.Remove(name);
        Incidents.Remove(incident =>
            names.Count == 0
            || (
                incident.Stage == Stage.Returned
                && !incident.Notices.Any(named =>
                    names.Contains(named.Key) && (named.Value.IsOwed || named.Value.Knows || busy.Contains(named.Key))
                )
            )
        );
    }

    private string[] FailingRecipients() =>
        [
            .. Settings
                .Recipients.Select(recipient => recipient.Name)
                .Where(name => outboxes.GetValueOrDefault(name)?.Attempts.IsFailing == true),
        ];
}
