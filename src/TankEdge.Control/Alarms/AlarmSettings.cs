using TankEdge.Core.Messages;

namespace TankEdge.Control.Alarms;

/// <summary>How long a condition must last to raise its alarm, and be gone to end it.</summary>
public readonly record struct AlarmDelays(double OnS, double OffS);

public sealed record AlarmSettings
{
    /// <summary>Null takes nine tenths of the depth.</summary>
    public double? HighLevelM { get; init; }

    /// <summary>How far the level must fall back for the high-level alarm to end.</summary>
    public double DeadBandM { get; init; } = 0.1;

    public double ShelveMaxS { get; init; } = 7 * 86400;

    /// <summary>Replaces <see cref="DefaultDelays"/>.</summary>
    public IReadOnlyDictionary<AlarmKind, AlarmDelays> Delays { get; init; } = new Dictionary<AlarmKind, AlarmDelays>();

    /// <summary>Those of the catalogue.</summary>
    public static AlarmDelays DefaultDelays(AlarmKind kind) =>
        new(AlarmCatalogue.Of(kind).OnS, AlarmCatalogue.Of(kind).OffS);

    internal AlarmDelays DelaysOf(AlarmKind kind) => Delays.GetValueOrDefault(kind, DefaultDelays(kind));
}
