using TankEdge.Core.Messages;

namespace TankEdge.Core.Field;

/// <summary>A point that a site file declares, such as a door contact, a motor current or a gas detector.</summary>
/// <param name="Name">In rules, metrics, JSON and exports.</param>
public sealed record OwnPoint(string Name)
{
    /// <summary>At one site.</summary>
    public const int CountMax = 32;

    /// <summary>
    /// Among other inputs and alarms, a point is called this, a dot and its name. So no later release can take its
    /// name.
    /// </summary>
    public const string Group = "points";

    /// <summary>What operators see.</summary>
    public string Title { get; init; } = Name;

    /// <summary>Null for a contact.</summary>
    public string? Unit { get; init; }

    /// <summary>Null if it raises no alarm.</summary>
    public AlarmDefinition? Alarm { get; init; }

    public bool IsContact => Unit is null;
}

/// <summary>
/// A site's own point with its latest value. A contact reads 1 while it is on, and 0 while it is off.
/// </summary>
public readonly record struct OwnReading(OwnPoint Point, Reading Reading);
