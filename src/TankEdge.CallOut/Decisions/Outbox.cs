using TankEdge.CallOut.Settings;
using TankEdge.Core.Messages;

namespace TankEdge.CallOut.Decisions;

/// <summary>
/// Decides when one recipient gets a message, and what is in it. Nothing is queued: a message is the difference between
/// the incidents and what was delivered, so after an outage of any length there is one, and it is up to date.
/// </summary>
internal sealed class Outbox
{
    private double? newsSinceS;
    private double deliveredAtS = double.NegativeInfinity;
    private AlarmPriority? deliveredPriority;
    private (Incident Incident, Entry Entry)[] underWay = [];

    public Attempts Attempts { get; } = new();

    /// <summary>The entries of a message that is due, which is then under way. Null if none is.</summary>
    public IReadOnlyList<Entry>? TakeDue(Recipient to, IncidentList incidents, double nowS, CallOutSettings settings)
    {
        if (!Attempts.MayBegin(nowS) || (Attempts.Failure is null && !IsDue(to, incidents, nowS, settings)))
            return null;
        Attempts.Begin();
        underWay =
        [
            .. from incident in incidents.All
            let entry = EntryOf(incident, to)
            where entry is not null
            orderby entry.News, entry.Priority, entry.SinceUtc
            select (incident, entry),
        ];
        return [.. underWay.Select(sent => sent.Entry)];
    }

    /// <summary>Takes the outcome of the message that was under way.</summary>
    /// <param name="failure">Null if it was delivered.</param>
    public void Finish(string recipient, string? failure, double nowS)
    {
        Attempts.End(failure, nowS);
        if (failure is not null)
            return;
        newsSinceS = null;
        deliveredAtS = nowS;
        deliveredPriority = underWay.Min(sent => sent.Entry.IsStanding ? sent.Entry.Priority : (AlarmPriority?)null);
        foreach ((Incident incident, Entry entry) in underWay)
        {
            if (!incident.Notices.TryGetValue(recipient, out Notice? notice))
                continue;
            notice.Knows = entry.IsStanding;
            if (entry.Round != incident.Round)
                continue;
            notice.IsOwed = false;
            notice.CalledAgoS = entry.IsStanding ? 0 : null;
        }

        underWay = [];
    }

    private static Entry? EntryOf(Incident incident, Recipient to)
    {
        News? news = (incident.Notices.GetValueOrDefault(to.Name), incident) switch
        {
            ({ Knows: true }, { Stage: Stage.Returned }) => News.Returned,
            ({ IsOwed: true }, { Stage: Stage.Returned }) => News.CameAndWent,
            ({ IsOwed: true, CalledAgoS: null }, _) => to.AfterS > 0 ? News.Escalated : News.Raised,
            ({ IsOwed: true }, _) or ({ CalledAgoS: not null }, { IsCalling: true }) => News.Unacknowledged,
            _ => null,
        };
        return news is null
            ? null
            : new Entry(news.Value, incident.Tank, incident.Name, incident.Priority, incident.Text)
            {
                SinceUtc = incident.SinceUtc,
                ReturnedUtc = incident.Stage == Stage.Returned ? incident.GoneUtc : null,
                Round = incident.Round,
            };
    }

    private bool IsDue(Recipient to, IncidentList incidents, double nowS, CallOutSettings settings)
    {
        bool hasNews = false;
        bool isMoreUrgent = false;
        foreach (Incident incident in incidents.All)
        {
            if (!incident.Notices.TryGetValue(to.Name, out Notice? notice))
                continue;
            bool hasReturned = incident.Stage == Stage.Returned;
            hasNews |= notice.IsOwed || (notice.Knows && hasReturned);
            isMoreUrgent |=
                notice.IsOwed && !hasReturned && (deliveredPriority is null || incident.Priority < deliveredPriority);
        }

        newsSinceS = hasNews ? newsSinceS ?? nowS : null;
        return nowS - newsSinceS >= settings.GatherS && (isMoreUrgent || nowS - deliveredAtS >= settings.SpacingS);
    }
}
