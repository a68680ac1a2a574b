namespace TankEdge.Control.Actuators;

public sealed record ValveSettings
{
    /// <summary>The opening on start, on stop and in safe mode. Null takes the tank's fixed opening.</summary>
    public double? SafeOpening { get; init; }

    /// <summary>The time from shut to open, which limits how fast the command moves.</summary>
    public double StrokeS { get; init; } = 120;

    /// <summary>A smaller change of opening is not worth moving for.</summary>
    public double DeadBand { get; init; } = 0.005;

    /// <summary>The time over which control passes between the local strategy and a plan.</summary>
    public double TransferS { get; init; } = 300;

    /// <summary>A valve that stays further than this from its command is stuck.</summary>
    public double PositionTolerance { get; init; } = 0.05;

    /// <summary>How often the motor may start for a strategy or a plan; 0 for no limit.</summary>
    public int StartsPerHourMax { get; init; } = 60;

    /// <summary>How long a blocked valve stays fully open; 0 turns flushing off.</summary>
    public double FlushS { get; init; } = 60;

    /// <summary>True if it has an open and a close relay, rather than an analogue command.</summary>
    public bool IsOnRelays { get; init; }
}
