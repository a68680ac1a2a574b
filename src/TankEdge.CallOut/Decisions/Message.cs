using TankEdge.CallOut.Settings;
using TankEdge.Core.Messages;

namespace TankEdge.CallOut.Decisions;

/// <summary>
/// Why an alarm is in a message. The names are part of a webhook's JSON, and the order is a message's.
/// </summary>
internal enum News
{
    Raised,

    /// <summary>Raised, to a recipient who is only told when others have not answered.</summary>
    Escalated,
    Unacknowledged,

    /// <summary>Returned before its call could be delivered.</summary>
    CameAndWent,
    Returned,
}

/// <summary>An incident as it was when a message was made.</summary>
internal sealed record Entry(News News, string? Tank, string Name, AlarmPriority Priority, string Text)
{
    public DateTime SinceUtc { get; init; }

    public DateTime? ReturnedUtc { get; init; }

    /// <inheritdoc cref="Incident.Round"/>
    public int Round { get; init; }

    public bool IsStanding => News < News.CameAndWent;
}

/// <summary>All that one recipient is to be told. Without entries, it only tries a way that has been failing.</summary>
internal sealed record Message(string Network, Recipient To, IReadOnlyList<Entry> Entries);
