namespace TankEdge.Core.Messages;

/// <summary>The states of ISA-18.2. The numbers are stored in journals.</summary>
public enum AlarmState
{
    Normal = 0,
    Unacknowledged = 1,
    Acknowledged = 2,
    ReturnedUnacknowledged = 3,
    Shelved = 4,
    SuppressedByDesign = 5,
    OutOfService = 6,
}

public enum AlarmAction
{
    Acknowledge,
    Shelve,
    Unshelve,
    RemoveFromService,
    ReturnToService,
}

public readonly record struct AlarmStatus(AlarmKind Kind, AlarmState State)
{
    /// <summary>The site's own point, or the one of several outlets, that it is about. Null for the rest.</summary>
    public string? Subject { get; init; }

    /// <inheritdoc cref="AlarmCatalogue.NameOf"/>
    public string Name => AlarmCatalogue.NameOf(Kind, Subject);
}
