namespace TankEdge.Control.Pumps;

/// <summary>The levels between which one more pump runs.</summary>
public readonly record struct PumpStage(double StartLevelM, double StopLevelM);

/// <summary>A station of equal pumps. There is one duty pump for each stage; the others stand by.</summary>
public sealed record PumpSettings
{
    public required int Count { get; init; }

    /// <summary>From the lowest up.</summary>
    public required IReadOnlyList<PumpStage> Stages { get; init; }

    /// <summary>At or below this level no pump runs, whoever asks.</summary>
    public required double DryRunLevelM { get; init; }

    /// <summary>The least share of its full flow that a pump may deliver: 1 for an on/off pump.</summary>
    public double SpeedMin { get; init; } = 1;

    /// <summary>The time for a variable-speed pump to go through its whole range.</summary>
    public double RampS { get; init; } = 30;

    public double RunMinS { get; init; } = 60;

    public double RestMinS { get; init; } = 180;

    public int StartsPerHourMax { get; init; } = 10;

    /// <summary>The least time between any two starts, which spares the supply after a power cut.</summary>
    public double StaggerS { get; init; } = 15;

    /// <summary>How long a pump may take to report that it runs.</summary>
    public double StartTimeoutS { get; init; } = 15;

    /// <summary>How long a pump that failed to start is left alone.</summary>
    public double RetryAfterS { get; init; } = 3600;

    /// <summary>A pump that has been idle for this long gets a minimum run; 0 turns that off.</summary>
    public double ExerciseAfterS { get; init; } = 7 * 86400;

    /// <summary>Without a level or a low float, how long the pumps run on after the high float drops.</summary>
    public double FloatRunOnS { get; init; } = 60;
}
