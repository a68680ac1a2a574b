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

    public static AlarmDelays DefaultDelays(AlarmKind kind) =>
        kind switch
        {
            AlarmKind.LevelUnusable or AlarmKind.HighLevel or AlarmKind.DryRun => new(10, 60),
            AlarmKind.LevelsDisagree or AlarmKind.SensorFault or AlarmKind.OutputsFailing => new(60, 60),
            AlarmKind.OutletBlocked => new(600, 60),
            AlarmKind.LinkDown or AlarmKind.ClockUnset => new(300, 30),
            AlarmKind.RecordsLost => new(0, 3600),
            _ => new(0, 30),
        };
}
