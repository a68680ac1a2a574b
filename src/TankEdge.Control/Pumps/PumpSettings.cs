namespace TankEdge.Control.Pumps;

/// <summary>The levels between which one more pump runs.</summary>
public readonly record struct PumpStage(double StartLevelM, double StopLevelM);

/// <summary>A station of pumps. There is one duty pump for each stage; the others stand by.</summary>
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

    /// <summary>
    /// Empty for equal pumps. Otherwise each pump's flow, in any unit. The first are those of the stages, in their
    /// order.
    /// </summary>
    public IReadOnlyList<double> Sizes { get; init; } = [];

    /// <summary>After so long a run, a standby takes over; 0 for never.</summary>
    public double RunMaxS { get; init; } = 6 * 3600;

    /// <summary>The most pumps that run without the mains. Null for all duty pumps.</summary>
    public int? CountOnGenerator { get; init; }

    /// <summary>How long a tripped drive waits for its reset, where that output is wired.</summary>
    public double ResetAfterS { get; init; } = 300;

    public int ResetsPerDayMax { get; init; } = 3;

    /// <summary>So often, a run goes on below the stop level to clear the well; 0 for never.</summary>
    public double CleanOutEveryS { get; init; }

    /// <summary>Where such a run ends. It lies above <see cref="DryRunLevelM"/>.</summary>
    public double CleanOutLevelM { get; init; }

    /// <summary>A pump's flow over that of the mean duty pump.</summary>
    /// <param name="pump">Counted from 0.</param>
    public double SizeOf(int pump) => Sizes.Count == 0 ? 1 : Sizes[pump] / Sizes.Take(Stages.Count).Average();
}
