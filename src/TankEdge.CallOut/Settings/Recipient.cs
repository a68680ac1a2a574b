using TankEdge.Core.Messages;
using TankEdge.Core.Time;

namespace TankEdge.CallOut.Settings;

/// <summary>A person, a list or a paging service that is told of alarms.</summary>
internal sealed record Recipient(string Name, Destination Destination)
{
    /// <summary>The lowest priority that it is told of.</summary>
    public AlarmPriority Priority { get; init; } = AlarmPriority.Medium;

    /// <summary>How long an alarm must have gone unacknowledged. Above zero, this is a step of escalation.</summary>
    public double AfterS { get; init; }

    public WeeklyHours Hours { get; init; } = WeeklyHours.Always;

    public bool Takes(AlarmPriority priority) => priority <= Priority;

    /// <summary>A clock that was never set cannot tell whose turn it is, so then it is everybody's.</summary>
    public bool IsOnDuty(DateTime utc, TimeZoneInfo zone) =>
        !Moment.IsSet(utc) || Hours.Contains(TimeZoneInfo.ConvertTimeFromUtc(utc, zone));
}
