namespace TankEdge.CallOut.Settings;

/// <summary>Who is called about alarms, when and how. The default calls nobody.</summary>
public sealed class CallOutSettings
{
    internal IReadOnlyList<Recipient> Recipients { get; init; } = [];

    /// <summary>The zone of the recipients' hours, and of the times in messages.</summary>
    internal TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    internal double GatherS { get; init; } = 30;

    internal double SpacingS { get; init; } = 300;

    internal double RepeatS { get; init; } = 3600;

    internal double ReturnAfterS { get; init; } = 300;

    /// <summary>How long a coordinator that has just started may take to find its own alarms again.</summary>
    internal double SettleS { get; init; }

    internal Webhook? Heartbeat { get; init; }

    internal double HeartbeatEveryS { get; init; } = 60;
}
