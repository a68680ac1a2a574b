using System.Text.Json.Serialization;
using TankEdge.Core.Messages;

namespace TankEdge.CallOut.Decisions;

// These types are stored as they are, by StateFile. Their names are part of that format.

internal enum Stage
{
    Unacknowledged,
    Acknowledged,

    /// <summary>Shelved, suppressed or out of service, which hides whether it still stands.</summary>
    Muted,
    Returned,
}

/// <summary>What one recipient has been told of one incident.</summary>
internal sealed class Notice
{
    /// <summary>True from the moment that a call is due until it is delivered.</summary>
    public bool IsOwed { get; set; }

    /// <summary>True if the recipient's last news is that the alarm stands, so that the return is owed too.</summary>
    public bool Knows { get; set; }

    /// <summary>Null until a call of the present round is delivered.</summary>
    public double? CalledAgoS { get; set; }
}

/// <summary>One alarm, from when it is raised until all who were told of it have heard of its return.</summary>
internal sealed class Incident
{
    /// <summary>Null for one of the coordinator's own alarms.</summary>
    public required string? Tank { get; init; }

    public required string Name { get; init; }

    public AlarmPriority Priority { get; set; }

    public string Text { get; set; } = "";

    public Stage Stage { get; set; }

    /// <summary>Only for the coordinator's own alarms.</summary>
    public string? AcknowledgedBy { get; set; }

    public DateTime SinceUtc { get; set; }

    /// <summary>Null while it stands.</summary>
    public DateTime? GoneUtc { get; set; }

    /// <summary>How long it is known to have stayed away.</summary>
    public double GoneS { get; set; }

    /// <summary>How long it has gone unacknowledged while someone was on duty for it.</summary>
    public double WaitedS { get; set; }

    /// <summary>For tanks-silent, the tanks that were out of reach when its sentence last changed.</summary>
    public int SilentTanks { get; set; }

    /// <summary>By the recipient's name.</summary>
    public Dictionary<string, Notice> Notices { get; init; } = [];

    /// <summary>Rises whenever the calls begin anew, so that a message under way does not count for them.</summary>
    [JsonIgnore]
    public int Round { get; private set; }

    /// <summary>False for one from before a restart, until it is seen again.</summary>
    [JsonIgnore]
    public bool IsConfirmed { get; set; }

    /// <summary>True if the latest status has it.</summary>
    [JsonIgnore]
    public bool IsPresent { get; set; }

    /// <summary>True if it wants an answer now.</summary>
    [JsonIgnore]
    public bool IsCalling { get; set; }

    /// <summary>Makes it news again. Escalation starts over, unless nobody had answered yet.</summary>
    public void CallAgain()
    {
        WaitedS = Stage == Stage.Unacknowledged ? WaitedS : 0;
        Stage = Stage.Unacknowledged;
        AcknowledgedBy = null;
        Round++;
        foreach (Notice notice in Notices.Values)
            notice.CalledAgoS = null;
    }

    /// <summary>Someone has dealt with it, so calls that are not delivered yet are dropped.</summary>
    public void StopCalling(Stage stage)
    {
        Stage = stage;
        IsCalling = false;
        foreach (Notice notice in Notices.Values)
            notice.IsOwed = false;
    }
}
